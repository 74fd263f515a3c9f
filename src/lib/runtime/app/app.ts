import type { LoadOptions } from '../conf/load.js';
import type { ConfigOptions } from '../conf/options.js';
import { labelOf, type Role } from '../container/definition.js';
import { Registry } from '../container/registry.js';
import { drawBlueprint, type Blueprint, type Replacement } from './blueprint.js';
import type { AppContext } from './context.js';

export type AppOptions = Pick<
  ConfigOptions,
  'defaults' | 'dirs' | 'files' | 'readers' | 'splitters'
>;

export interface StartOptions extends Pick<ConfigOptions, 'argv' | 'env' | 'cwd'> {
  /** Values over every layer. Keys may be dotted, nested, or both. */
  readonly properties?: object | undefined;
}

export interface Plan {
  /** In starting order. */
  readonly beans: readonly {
    readonly name: string;
    readonly tokens: readonly string[];
    readonly needs: readonly string[];
    readonly roles: readonly Role[];
    readonly registeredAt: string;
  }[];
  readonly skipped: readonly {
    readonly name: string;
    readonly condition: string;
    readonly registeredAt: string;
  }[];
}

/** Definitions and defaults. It can be started any number of times, side by side. */
export class App extends Registry {
  readonly #options: AppOptions;

  constructor(options: AppOptions) {
    super();
    this.#options = options;
  }

  static blueprint(
    app: App,
    options: StartOptions,
    replacements?: readonly Replacement[],
  ): Promise<Blueprint> {
    const { argv, env, cwd, properties: overrides } = options;
    // Only tests replace beans, and a developer's `.env` must not reach them.
    const ignoresDotenv = replacements !== undefined;
    const layers: LoadOptions = { ...app.#options, argv, env, cwd, overrides, ignoresDotenv };
    return drawBlueprint(app, layers, replacements);
  }

  /** The graph, or a `DiagnosticError` with all that is wrong with it. It constructs nothing. */
  async plan(options: StartOptions = {}): Promise<Plan> {
    const { plan } = await App.blueprint(this, options);
    const beans = plan.steps.flat().map(({ definition, needs }) => ({
      name: labelOf(definition),
      tokens: definition.tokens.map((token) => token.name),
      needs: [...new Set(needs)].map(labelOf),
      roles: [...definition.roles],
      registeredAt: definition.site.toString(),
    }));
    const skipped = [...plan.index.skipped].map(([definition, condition]) => {
      return { name: labelOf(definition), condition, registeredAt: definition.site.toString() };
    });
    return { beans, skipped };
  }

  /** Resolves when every server is ready. If it rejects, whatever had started has been stopped. */
  async start(options: StartOptions = {}): Promise<AppContext> {
    const { ALL_PARTS, RunningApp } = await import('./running-app.js');
    const app = new RunningApp(await App.blueprint(this, options));
    await app.start(ALL_PARTS);
    return app;
  }

  /** Starts, and ends the process at a signal, at a failure, or when no server and no job is left. */
  async run(options: StartOptions = {}): Promise<never> {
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
