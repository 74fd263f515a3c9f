import { once, setMaxListeners } from 'node:events';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import type { Properties } from '../conf/binding/properties.js';
import { all, named, optional } from '../container/arguments.js';
import { Beans } from '../container/beans.js';
import type { Role, Runnable, Server } from '../container/definition.js';
import type { Token } from '../container/token.js';
import type { PreparedApp } from './prepare.js';
import { HealthCheck, HttpHandler, type AppContext } from './context.js';
import { failure, LifecycleError } from './errors.js';
import { Health } from './health.js';
import { HttpServer } from './http-server.js';
import { APP_LOGGER, Loggers } from './loggers.js';
import { NO_OBSERVER } from './observer.js';
import { LOGGER_SETTINGS, type Address } from './settings.js';
import { Teardown } from './teardown.js';
import { isStopping, Workers, type Labelled } from './workers.js';

export interface Parts {
  readonly roles: readonly Role[];
  /** A test starts no built-in server, does not drain, and exports no telemetry. */
  readonly isTest: boolean;
}

export const ALL_PARTS: Parts = { roles: ['runner', 'job', 'server'], isTest: false };

export class RunningApp implements AppContext {
  readonly #prepared: PreparedApp;
  readonly #controller = new AbortController();
  readonly #errors: Error[] = [];
  readonly #loggers: Loggers;
  readonly #beans: Beans;
  readonly #workers: Workers;
  #http: HttpServer | undefined;
  #observer = NO_OBSERVER;
  /** Milliseconds to drain for at a stop. It is 0 unless servers have started and nothing failed. */
  #drainTime = 0;
  #stopped: Promise<void> | undefined;
  /** The step of the start that is under way, which a stop must let finish. */
  #step: { label: () => string; done: Promise<unknown> } | undefined;

  constructor(prepared: PreparedApp) {
    const { config, settings, plan, hooks, cwd } = prepared;
    this.#prepared = prepared;
    prepared.context.current = this;
    setMaxListeners(0, this.signal);
    this.#loggers = new Loggers(settings.loggers, cwd, () => this.#observer.logFields());
    this.#beans = new Beans(plan, hooks, {
      dynamic: (value) => config.dynamic(value),
      logger: (name) => this.#loggers.get(name),
      warn: (message) => this.log.warn(message),
    });
    this.#workers = new Workers(this.signal, (error) => this.fail(error));
    config.dynamic(LOGGER_SETTINGS).onChange((levels) => this.#loggers.updateLevels(levels));
    config.onListenerError = (err) => this.log.error({ err }, 'an onChange listener failed');
  }

  get properties(): Properties {
    return this.#prepared.config.properties;
  }

  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  get httpAddress(): AddressInfo | undefined {
    return this.#http?.address;
  }

  get docsPath(): string | undefined {
    return this.#http?.docsPath;
  }

  get log(): Logger {
    return this.#loggers.get(APP_LOGGER);
  }

  get<Bean>(token: Token<Bean>, name?: string): Bean {
    return this.resolve(name === undefined ? token : named(token, name)) as Bean;
  }

  getAll<Bean>(token: Token<Bean>): Bean[] {
    return this.resolve(all(token)) as Bean[];
  }

  resolve(argument: unknown): unknown {
    return this.#beans.resolve(argument, this.properties);
  }

  set(key: string, value: unknown): void {
    this.#prepared.config.set(key, value);
  }

  refresh(): Promise<void> {
    const { updates, config } = this.#prepared;
    return (updates ?? config).refresh();
  }

  /** If it cannot finish, it undoes what had started and rejects with the cause. */
  async start({ roles, isTest }: Parts): Promise<void> {
    const beans = this.#beans;
    const withRole = <Bean>(role: Role): Labelled<Bean>[] =>
      roles.includes(role) ? beans.withRole(role) : [];
    const { updates, settings, config, context } = this.#prepared;
    const { startupTimeout } = settings;
    context.observerHost = {
      variables: config.loaded.store.variables,
      isTest,
      attach: (observer) => (this.#observer = observer),
    };

    updates?.announce(this.log);
    await this.#during(
      () => beans.activity(),
      startupTimeout,
      () => beans.create(this.signal),
    );
    if (!this.signal.aborted) {
      this.#observer.unobserved(() => updates?.start(this.log, this.signal));
    }
    for (const { bean, label } of withRole<Runnable>('runner')) {
      await this.#during(
        () => label,
        0,
        () => bean.run(this.signal),
      );
    }
    await this.#during(
      () => this.#workers.awaited,
      startupTimeout,
      () => {
        const servers = [...withRole<Server>('server'), ...(isTest ? [] : this.#builtInServer())];
        return this.#workers.start(withRole('job'), servers);
      },
    );
    if (!isTest && this.#workers.hasServers) this.#drainTime = settings.shutdownDelay;
  }

  /** Records a failure, and stops the app for it. */
  fail(error: Error): void {
    // A failed start rejects, but later nobody may be waiting to hear of it.
    if (!this.#step) this.log.error({ err: error.cause }, error.message);
    this.#errors.push(error);
    this.#drainTime = 0;
    this.stop().catch(() => undefined);
    // A failure cuts a drain short too.
    this.#controller.abort();
  }

  /** Stops for a reason from outside. In the middle of the start, that is a failure. */
  interrupt(reason: string): void {
    if (this.#step) {
      this.#errors.push(
        new Error(`${reason} interrupted startup at this step: ${this.#step.label()}`),
      );
    }
    this.stop().catch(() => undefined);
  }

  /** Resolves when the app has begun to stop, or has no job and no server left. */
  async finished(): Promise<void> {
    if (!this.signal.aborted) {
      await Promise.race([this.#workers.idle(), once(this.signal, 'abort')]);
    }
  }

  stop(): Promise<void> {
    if (this.#stopped) return this.#stopped;
    const drained = this.#drainTime > 0 ? this.#drain(this.#drainTime) : Promise.resolve();
    // Deferred, so that a listener of the signal which calls `stop` gets this same promise.
    this.#stopped = drained.then(() => this.#stop());
    if (this.#drainTime === 0) this.#controller.abort();
    return this.#stopped;
  }

  createHttpServer(handler: HttpHandler, addr?: Address): HttpServer {
    const { http, health: limits } = this.#prepared.settings;
    const observer = this.#observer;
    const health = new Health(this.#beans.madeWith(HealthCheck), limits, this.log, this.signal);
    return new HttpServer(
      handler,
      { ...http, addr: addr ?? http.addr },
      {
        log: this.log,
        failingChecks: () => observer.unobserved(() => health.failures()),
        observe: (own) => observer.observe(own),
      },
    );
  }

  /** Everything goes on working, while load balancers learn to send requests elsewhere. */
  async #drain(delay: number): Promise<void> {
    const { signal } = this;
    this.#http?.beginDrain();
    this.log.info({ delay }, 'draining');
    await sleep(delay, undefined, { signal }).catch(() => undefined);
    if (!signal.aborted) await this.#http?.endDrain();
    this.#controller.abort();
  }

  #builtInServer(): Labelled<Server>[] {
    const handler = this.resolve(optional(HttpHandler)) as HttpHandler | undefined;
    if (!handler || !this.#prepared.settings.http.enabled) return [];
    this.#http = this.createHttpServer(handler);
    return [{ bean: this.#http, label: 'the HTTP server (http.server.addr)' }];
  }

  /** Runs one step of the start, for at most `timeout` milliseconds unless that is 0. */
  async #during(label: () => string, timeout: number, work: () => unknown): Promise<void> {
    const { signal } = this;
    if (!signal.aborted) {
      const done = Promise.resolve()
        .then(work)
        .catch((error) => {
          if (!isStopping(error, signal)) this.fail(failure(label(), error));
        });
      this.#step = { label, done };
      const expire = (): void => {
        this.fail(
          new Error(`${label()} did not finish within app.startup.timeout (${timeout} ms)`),
        );
        this.#step = undefined;
        // Should it finish after all, what it made must still be destroyed.
        void done
          .then(() => this.#stopped?.catch(() => undefined))
          .then(() => this.#destroy(new Teardown(0, [])));
      };
      const timer = timeout > 0 ? setTimeout(expire, timeout) : undefined;
      await Promise.race([done, once(signal, 'abort')]);
      clearTimeout(timer);
    }
    if (!signal.aborted) {
      this.#step = undefined;
      return;
    }
    // This rejects unless a bean asked for the stop, as a runner may when its work is done.
    await this.stop();
  }

  async #stop(): Promise<void> {
    const teardown = new Teardown(this.#prepared.settings.shutdownTimeout, this.#errors);
    const step = this.#step;
    if (step) await teardown.together([{ label: step.label, run: () => step.done }]);
    await teardown.together(this.#workers.shutdowns(teardown.signal));
    await teardown.together(this.#workers.endings());
    const { updates } = this.#prepared;
    const label = (): string => 'closing the configuration sources';
    if (updates) await teardown.together([{ label, run: () => updates.stop() }]);
    await this.#destroy(teardown);
    this.#loggers.close();
    if (this.#errors.length > 0) throw new LifecycleError(this.#errors);
  }

  async #destroy(teardown: Teardown): Promise<void> {
    for (const task of this.#beans.takeDestroyers()) await teardown.together([task]);
  }
}
