import { CallSite } from '../../base/call-site.js';
import { App, type StartOptions } from '../app/app.js';
import type { Replacement } from '../app/replacements.js';
import { HttpHandler, type AppContext } from '../app/context.js';
import type { HttpServer } from '../app/http-server.js';
import { RunningApp } from '../app/running-app.js';
import type { Argument, ValuesOf } from '../container/arguments.js';
import type { Role } from '../container/definition.js';
import { requireToken, type Token } from '../container/token.js';

export interface TestOptions extends StartOptions {
  readonly mocks?: readonly Replacement[];
  /** Runners, jobs and servers start only if you enable them. */
  readonly runners?: boolean;
  readonly jobs?: boolean;
  readonly servers?: boolean;
}

export interface TestRun extends AsyncDisposable, Omit<AppContext, 'httpAddress'> {
  /** Resolves each argument to the value that a bean would receive. */
  wire<Fields extends Readonly<Record<string, Argument>>>(fields: Fields): ValuesOf<Fields>;
  /**
   * Sends a request to the `HttpHandler` bean. The first call starts a server for it on a free
   * loopback port.
   */
  fetch(path: string, init?: RequestInit): Promise<Response>;
}

/**
 * Replaces the beans of a token, or the one of them called `name`.
 *
 * @example
 * mockFor(OrderRepo).with(new OrderRepoMockImpl(r));
 */
export function mockFor<Bean>(
  token: Token<Bean>,
  name?: string,
): { with(fake: Pick<Bean, keyof Bean>): Replacement } {
  const site = new CallSite(mockFor);
  return { with: (instance) => ({ token: requireToken(token), name, instance, site }) };
}

/**
 * Starts the beans of an app, without the real environment and arguments.
 *
 * @example
 * await using run = await startTest(app, { properties: { 'orders.limit': 1 } });
 * const response = await run.fetch('/orders');
 */
export async function startTest(app: App, options: TestOptions = {}): Promise<TestRun> {
  const { env = {}, argv = [], mocks = [] } = options;
  const running = new RunningApp(await App.prepareForTest(app, { ...options, env, argv }, mocks));
  const roles: Role[] = ['runner', 'job', 'server'];
  await running.start({ roles: roles.filter((role) => options[`${role}s`]), isTest: true });

  let listening: Promise<HttpServer> | undefined;

  async function stop(): Promise<void> {
    const server = await listening?.catch(() => undefined);
    // What the test left unread must not hold it up.
    await server?.shutdown(AbortSignal.timeout(0));
    await running.stop();
  }

  return {
    get: (token, name) => running.get(token, name),
    getAll: (token) => running.getAll(token),
    get properties() {
      return running.properties;
    },
    set: (key, value) => running.set(key, value),
    refresh: () => running.refresh(),
    signal: running.signal,
    wire<Fields extends object>(fields: Fields) {
      const entries = Object.entries(fields).map(([key, argument]) => [
        key,
        running.resolve(argument),
      ]);
      return Object.fromEntries(entries) as ValuesOf<Fields>;
    },
    async fetch(path, init) {
      running.signal.throwIfAborted();
      const { address } = await (listening ??= listen(running));
      return fetch(`http://127.0.0.1:${address?.port}/${path.replace(/^\//, '')}`, init);
    },
    stop,
    [Symbol.asyncDispose]: stop,
  };
}

function listen(running: RunningApp): Promise<HttpServer> {
  return new Promise((resolve, reject) => {
    const server = running.createHttpServer(running.get(HttpHandler), {
      host: '127.0.0.1',
      port: 0,
    });
    server.listenAndServe({ triggerAndWait: () => Promise.resolve(resolve(server)) }).catch(reject);
  });
}
