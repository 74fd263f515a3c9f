import type { LoadOptions } from '../conf/load.js';
import type { ConfigOptions } from '../conf/options.js';

import { Registry } from '../container/registry.js';
import { drawBlueprint, type Blueprint, type Replacement } from './blueprint.js';
import type { AppContext } from './context.js';
import { INSPECTOR, unlessInspected, type Inspector } from './inspection.js';
import { reportPlan, type Plan } from './plan-report.js';

export type AppOptions = Pick<
  ConfigOptions,
  'defaults' | 'dirs' | 'files' | 'readers' | 'splitters'
>;

export interface StartOptions extends Pick<ConfigOptions, 'argv' | 'env' | 'cwd'> {
  /** Values over every layer. Keys may be dotted, nested, or both. */
  readonly properties?: object | undefined;
}

/** Definitions and defaults. It can be started any number of times, side by side. */
export class App extends Registry {
  readonly #options: AppOptions;

  constructor(options: AppOptions) {
    super();
    this.#options = options;
    const inspector: Inspector = {
      layers: () => this.#layers(),
      inspect: async (layers) => (await import('./inspect.js')).inspect(this, layers),
    };
    Object.defineProperty(this, INSPECTOR, { value: inspector });
  }

  static blueprint(
    app: App,
    options: StartOptions,
    replacements?: readonly Replacement[],
  ): Promise<Blueprint> {
    const { argv, env, cwd, properties: overrides } = options;
    // Only tests replace beans, and a developer's `.env` must not reach them.
    const ignoresDotenv = replacements !== undefined;
    const layers: LoadOptions = { ...app.#layers(), argv, env, cwd, overrides, ignoresDotenv };
    return drawBlueprint(app, layers, replacements);
  }

  #layers(): LoadOptions {
    return { ...this.#options, profilesInCode: Registry.profiles(this) };
  }

  /** The graph, or a `DiagnosticError` with all that is wrong with it. It constructs nothing. */
  async plan(options: StartOptions = {}): Promise<Plan> {
    return reportPlan((await App.blueprint(this, options)).plan);
  }

  /** Resolves when every server is ready. If it rejects, whatever had started has been stopped. */
  async start(options: StartOptions = {}): Promise<AppContext> {
    await unlessInspected(this);
    const { ALL_PARTS, RunningApp } = await import('./running-app.js');
    const app = new RunningApp(await App.blueprint(this, options));
    await app.start(ALL_PARTS);
    return app;
  }

  /** Starts, and ends the process at a signal, at a failure, or when no server and no job is left. */
  async run(options: StartOptions = {}): Promise<never> {
    await unlessInspected(this);
    const { runProcess } = await import('./process.js');
    return runProcess(App.blueprint(this, options));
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
