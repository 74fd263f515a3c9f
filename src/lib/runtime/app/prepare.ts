import { CallSite } from '../../base/call-site.js';
import { DiagnosticError, diagnosticsOf } from '../../base/diagnostics/diagnostic.js';
import type { Diagnostic } from '../../base/diagnostics/types.js';
import { propertiesOf, type Properties } from '../conf/binding/properties.js';
import type { ConfigValue } from '../conf/binding/value.js';
import type { LoadOptions } from '../conf/load/options.js';
import { isAboutUnsetKey } from '../conf/remote/layer.js';
import { createDefinition } from '../container/definition.js';
import { planBeans, type BeanPlan } from '../container/plan.js';
import { Registry, type Registered } from '../container/registry.js';
import { Wiring } from '../container/wiring.js';
import { configValuesOf } from './config-values.js';
import { AppContext, HttpHandler } from './context.js';
import { LiveConfig } from './live-config.js';
import { Observer, ObserverHost } from './observer.js';
import { replace, type Replacement } from './replacements.js';
import { SETTINGS, WATCH_SETTING, type Settings } from './settings.js';
import type { Updates } from './updates.js';

/** All that is known before any constructor runs. */
export interface PreparedApp {
  readonly config: LiveConfig;
  readonly cwd: string;
  readonly settings: Settings;
  readonly plan: BeanPlan;
  readonly hooks: Registered['hooks'];
  /** What the built-in tokens give. The app fills it in when it starts. */
  readonly context: { current?: AppContext; observerHost?: ObserverHost };
  readonly watchesFiles: boolean;
  /** Keys that are not set, but that a source which was not read may set. */
  readonly unsetKeys: readonly Diagnostic[];
  /** Only in a real start that has something to follow. */
  readonly updates?: Updates;
}

/** Loads the configuration and plans the beans. Throws a `DiagnosticError` with every mistake. */
export async function prepareApp(
  registry: Registry,
  options: LoadOptions,
  replacements: readonly Replacement[] = [],
): Promise<PreparedApp> {
  const config = await LiveConfig.open(options);
  const properties = config.forPlanning();
  const { boot, layer } = config.loaded.remote;
  const { definitions: registered, hooks } = Registry.expand(registry, properties);
  config.declare(() => [SETTINGS, ...registered.flatMap(configValuesOf)]);
  const context: PreparedApp['context'] = {};
  const site = new CallSite(prepareApp);
  const builtIn = [createDefinition(AppContext, site, () => context.current)];
  if (registered.some(({ tokens }) => tokens[0] === Observer)) {
    builtIn.push(createDefinition(ObserverHost, site, () => context.observerHost));
  }
  for (const own of builtIn) own.isBuiltIn = true;
  registered.push(...builtIn);

  const known: Diagnostic[] = [];
  let settings: Settings | undefined;
  let watchesFiles = false;
  try {
    settings = properties.bind(SETTINGS);
    watchesFiles = !!(
      properties.bind(WATCH_SETTING) ??
      (boot && propertiesOf(boot).bind(WATCH_SETTING))
    );
  } catch (error) {
    known.push(...diagnosticsOf(error));
  }

  const { definitions, replaced, diagnostics } = replace(registered, replacements);
  known.push(...diagnostics);
  const unsetKeys: Diagnostic[] = [];
  const planned = layer.unread.length > 0 ? toleratingUnset(properties, unsetKeys) : properties;
  let plan: BeanPlan;
  try {
    plan = planBeans(definitions, planned, { replaced, known, first: Observer });
  } catch (error) {
    throw new DiagnosticError([...diagnosticsOf(error), ...unsetKeys]);
  }

  const handler = new Wiring(plan.index, properties);
  if (plan.index.find(HttpHandler).found.length > 0) handler.argument(HttpHandler);
  if (!settings || handler.diagnostics.length > 0) throw new DiagnosticError(handler.diagnostics);
  config.endPlanning();
  const cwd = options.cwd ?? process.cwd();
  return { config, cwd, settings, plan, hooks, context, watchesFiles, unsetKeys };
}

/** Lets the commands see the graph without the sources. Such a plan is never started. */
function toleratingUnset(properties: Properties, unsetKeys: Diagnostic[]): Properties {
  function bind<Value>(source: ConfigValue<Value>): Value {
    try {
      return properties.bind(source);
    } catch (error) {
      const diagnostics = diagnosticsOf(error);
      if (!diagnostics.every(isAboutUnsetKey)) throw error;
      unsetKeys.push(...diagnostics);
      return undefined as Value;
    }
  }
  return { ...properties, bind };
}
