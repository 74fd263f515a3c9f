import type { Logger } from 'pino';
import { NO_OBSERVER, Observer, ObserverHost } from '../app/observer.js';
import { t } from '../conf/binding/types.js';
import { value } from '../conf/binding/value.js';
import { constant, logger } from '../container/arguments.js';
import type { Registry } from '../container/registry.js';
import type { TelemetryOptions } from './options.js';
import { TELEMETRY_PACKAGES } from './packages.js';

const OPTIONS = ['serviceName', 'instrumentations', 'sdk'];

/**
 * Adds traces and metrics to an app: a span and a duration for each request that it serves or sends
 * with `fetch`, trace ids in its logs, and a flush when it stops. `OTEL_*` variables say where they go.
 *
 * @example
 * app.use(telemetry({ serviceName: 'books', instrumentations: [new PgInstrumentation()] }));
 */
export function telemetry(options: TelemetryOptions = {}): (app: Registry) => void {
  const unknown = Object.keys(options).find((name) => !OPTIONS.includes(name));
  if (unknown) {
    throw new TypeError(`telemetry() has no option '${unknown}'. It takes ${OPTIONS.join(', ')}.`);
  }
  const isEnabled = value('telemetry.enabled', t.bool().default(true));
  return (app) => {
    app.factory(Observer, start, [constant(options), isEnabled, ObserverHost, logger('telemetry')]);
  };
}

async function start(
  options: TelemetryOptions,
  isEnabled: boolean,
  host: ObserverHost,
  log: Logger,
): Promise<Observer> {
  if (!host.isTest) exposeVariables(host);
  const isDisabled = process.env.OTEL_SDK_DISABLED?.trim().toLowerCase() === 'true';
  if (!isEnabled && host.variables.some(isForOpenTelemetry)) {
    log.warn('the OTEL_ variables have no effect, because telemetry.enabled is false');
  }
  if (!isEnabled || (isDisabled && !host.isTest)) return NO_OBSERVER;

  const [{ joinSession }, { createObserver }] = await Promise.all([
    import('./session.js'),
    import('./observer.js'),
  ]).catch(explainMissingPackage);
  const leave = await joinSession(host.isTest ? { ...options, sdk: false } : options, log);
  const observer = { ...createObserver(), [Symbol.asyncDispose]: leave };
  host.attach(observer);
  return observer;
}

/** OpenTelemetry reads only `process.env`, which lacks what `.env` and the `env` option set. */
function exposeVariables({ variables }: ObserverHost): void {
  for (const { name, text } of variables.filter(isForOpenTelemetry)) process.env[name] = text;
}

function isForOpenTelemetry({ name }: { name: string }): boolean {
  return name.startsWith('OTEL_');
}

function explainMissingPackage(cause: NodeJS.ErrnoException): never {
  const name = TELEMETRY_PACKAGES.find((each) => cause.message.includes(`module '${each}'`));
  if (name === undefined) throw cause;
  throw new Error(
    `${name} is not installed. telemetry() needs these packages: ${TELEMETRY_PACKAGES.join(' ')}`,
  );
}
