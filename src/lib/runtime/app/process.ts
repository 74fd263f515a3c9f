// What `app.run()` adds to a start: signals, messages and the exit code.
import type { AddressInfo } from 'node:net';
import { constants } from 'node:os';
import { flushOutput } from '../../base/flush-output.js';
import { DiagnosticError } from '../../base/diagnostics/diagnostic.js';
import type { PreparedApp } from './prepare.js';
import { failure, LifecycleError } from './errors.js';
import { ALL_PARTS, RunningApp } from './running-app.js';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

export async function runProcess(prepared: Promise<PreparedApp>): Promise<never> {
  // A job may wait on nothing but its signal, which alone would not keep Node running.
  setInterval(() => undefined, 2 ** 30);
  try {
    await runToEnd(new RunningApp(await unlessSignalled(prepared)));
  } catch (error) {
    report(error);
    process.exitCode ||= 1;
  }
  await flushOutput();
  // eslint-disable-next-line no-restricted-properties -- a bean that hung must not keep the process
  return process.exit();
}

/** A source can keep the configuration waiting, and a container's first process ignores unhandled signals. */
function unlessSignalled(prepared: Promise<PreparedApp>): Promise<PreparedApp> {
  return new Promise((resolve, reject) => {
    function interrupt(signal: string): void {
      const reason = `${signal} interrupted startup at this step: reading the configuration`;
      reject(new LifecycleError([new Error(reason)]));
    }
    // Once the app handles signals itself, these have no effect.
    for (const signal of SIGNALS) process.once(signal, interrupt);
    prepared.then(resolve, reject);
  });
}

async function runToEnd(app: RunningApp): Promise<void> {
  let isSignalled = false;
  for (const signal of SIGNALS) {
    process.on(signal, () => {
      // eslint-disable-next-line no-restricted-properties -- a second signal means now
      if (isSignalled) process.exit(128 + constants.signals[signal]);
      isSignalled = true;
      app.log.info({ signal }, 'stopping');
      app.interrupt(signal);
    });
  }
  process.on('uncaughtException', (error) =>
    app.fail(failure('code outside any job or request', error)),
  );

  for (const { message, hint } of app.properties.warnings) app.log.warn({ hint }, message);
  await app.start(ALL_PARTS);
  const { httpAddress: address, properties, docsPath } = app;
  const url = address && urlOf(address);
  const docs = docsPath && `${url}${docsPath}`;
  const facts = { profiles: properties.profiles, port: address?.port, url, docs };
  if (!app.signal.aborted) app.log.info(facts, 'started');
  await app.finished();
  await app.stop();
}

function urlOf({ address, family, port }: AddressInfo): string {
  if (address === '::' || address === '0.0.0.0') return `http://localhost:${port}`;
  return family === 'IPv6' ? `http://[${address}]:${port}` : `http://${address}:${port}`;
}

function report(error: unknown): void {
  if (error instanceof DiagnosticError) return console.error(error.message);
  if (!(error instanceof LifecycleError)) return console.error(error);
  for (const { message, cause } of error.errors as Error[]) {
    console.error(`error: ${message}`);
    // A system error, such as a port in use, has said all in its message.
    if (cause instanceof Error && !('syscall' in cause)) console.error(cause);
  }
}
