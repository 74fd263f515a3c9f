import type { ConfigOptions, LoadOptions } from '../conf/load/options.js';
import { NO_REMOTE } from '../conf/remote/layer.js';
import { readRemoteOnce } from '../conf/remote/read-once.js';
import { Registry } from '../container/registry.js';
import { INSPECTOR, unlessInspected, type Inspector } from './cli-bridge.js';
import type { AppContext } from './context.js';
import { reportPlan, type Plan } from './plan-report.js';
import { prepareLiveApp } from './prepare-live.js';
import { prepareApp, type PreparedApp } from './prepare.js';
import type { Replacement } from './replacements.js';

export type AppOptions = Pick<
  ConfigOptions,
  'defaults' | 'dirs' | 'files' | 'readers' | 'splitters' | 'centres'
>;

export interface StartOptions extends Pick<ConfigOptions, 'argv' | 'env' | 'cwd'> {
  /** Values that override every configuration layer. Keys may be dotted, nested, or both. */
  readonly properties?: object | undefined;
}

/**
 * An app's bean definitions and default configuration. It can be started many times, even
 * concurrently.
 */
export class App extends Registry {
  readonly #options: AppOptions;

  constructor(options: AppOptions) {
    super();
    this.#options = options;
    const inspector: Inspector = {
      layers: () => this.#layers(),
      inspect: async (layers) => (await import('./inspect.js')).inspect(this, layers),
      describe: async (layers) => (await import('./describe.js')).describeApp(this, layers),
    };
    Object.defineProperty(this, INSPECTOR, { value: inspector });
  }

  /** A test gets the same on every machine: no `.env`, no remote source and no saved copy. */
  static prepareForTest(
    app: App,
    options: StartOptions,
    replacements: readonly Replacement[],
  ): Promise<PreparedApp> {
    const layers = { ...app.#layersFor(options), ignoresDotenv: true, knownRemote: NO_REMOTE };
    return prepareApp(app, layers, replacements);
  }

  #layers(): LoadOptions {
    const { centres = {} } = this.#options;
    return { ...this.#options, centres, profilesInCode: Registry.profiles(this) };
  }

  #layersFor({ argv, env, cwd, properties: overrides }: StartOptions): LoadOptions {
    return { ...this.#layers(), argv, env, cwd, overrides };
  }

  /**
   * Resolves to the bean graph, or rejects with a `DiagnosticError` that lists every problem. No
   * bean is constructed.
   */
  async plan(options: StartOptions = {}): Promise<Plan> {
    const layers = { ...this.#layersFor(options), readRemote: readRemoteOnce('peek') };
    return reportPlan((await prepareApp(this, layers)).plan);
  }

  /** Resolves when every server is ready. If it rejects, whatever had started has been stopped. */
  async start(options: StartOptions = {}): Promise<AppContext> {
    await unlessInspected(this);
    const { ALL_PARTS, RunningApp } = await import('./running-app.js');
    const app = new RunningApp(await prepareLiveApp(this, this.#layersFor(options)));
    await app.start(ALL_PARTS);
    return app;
  }

  /**
   * Starts the app. Exits the process on a signal, on a failure, or when all servers and jobs have
   * ended.
   */
  async run(options: StartOptions = {}): Promise<never> {
    await unlessInspected(this);
    const { runProcess } = await import('./process.js');
    return runProcess(prepareLiveApp(this, this.#layersFor(options)));
  }
}

/**
 * @example
 * const app = createApp({ defaults: { 'orders.limit': 10 } });
 * app.provide(OrderService, [OrderRepo, value('orders.limit', t.int())]);
 * await app.run();
 */
export function createApp(options: AppOptions = {}): App {
  return new App(options);
}
