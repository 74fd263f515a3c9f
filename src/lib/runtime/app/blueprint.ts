import { CallSite } from '../../base/call-site.js';
import { appMessages } from '../../base/diagnostics/catalogue/app.js';
import {
  DiagnosticError,
  diagnosticsOf,
  type Diagnostic,
} from '../../base/diagnostics/diagnostic.js';
import type { ConfigValue } from '../conf/binding/value.js';
import { isAboutUnsetKey } from '../conf/layers/remote.js';
import type { LoadOptions } from '../conf/load.js';
import { propertiesOf, type Properties } from '../conf/properties.js';
import { createDefinition, type Definition } from '../container/definition.js';
import { planBeans, type BeanPlan } from '../container/plan.js';
import { Registry, type Registered } from '../container/registry.js';
import type { Token } from '../container/token.js';
import { Wiring } from '../container/wiring.js';
import { AppContext, HttpHandler } from './context.js';
import { LiveConfig } from './live-config.js';
import { SETTINGS, WATCH_SETTING, type Settings } from './settings.js';
import type { Updates } from './updates.js';

/** A stand-in for the beans of a token, or for the one of them called `name`. */
export interface Replacement {
  readonly token: Token;
  readonly name: string | undefined;
  readonly instance: unknown;
  readonly site: CallSite;
}

/** All that is known before any constructor runs. */
export interface Blueprint {
  readonly config: LiveConfig;
  readonly cwd: string;
  readonly settings: Settings;
  readonly plan: BeanPlan;
  readonly hooks: Registered['hooks'];
  /** What the token `AppContext` gives. The app puts itself here when it starts. */
  readonly context: { current?: AppContext };
  readonly watchesFiles: boolean;
  /** Keys that are not set, but that a source which was not read may set. */
  readonly unsetKeys: readonly Diagnostic[];
  /** Only in a real start that has something to follow. */
  readonly updates?: Updates;
}

/** Loads the configuration and plans the beans. Throws a `DiagnosticError` with every mistake. */
export async function drawBlueprint(
  registry: Registry,
  options: LoadOptions,
  replacements: readonly Replacement[] = [],
): Promise<Blueprint> {
  const config = await LiveConfig.open(options);
  const properties = config.forPlanning();
  const { boot, layer } = config.loaded.remote;
  const { definitions, hooks } = Registry.expand(registry, properties);
  const context: Blueprint['context'] = {};
  const own = createDefinition(AppContext, new CallSite(drawBlueprint), () => context.current);
  own.isBuiltIn = true;
  definitions.push(own);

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

  known.push(...replacements.flatMap((replacement) => unknownName(replacement, definitions)));
  const replaced = definitions.filter((definition) =>
    replacements.some((each) => replaces(each, definition)),
  );
  const kept = definitions.filter((definition) => !replaced.includes(definition));
  const standIns = replacements.map((replacement) => standIn(replacement, replaced));
  const unsetKeys: Diagnostic[] = [];
  const planned = layer.unread.length > 0 ? toleratingUnset(properties, unsetKeys) : properties;
  let plan: BeanPlan;
  try {
    plan = planBeans([...kept, ...standIns], planned, { replaced, known });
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

function replaces({ token, name }: Replacement, definition: Definition): boolean {
  return definition.tokens.includes(token) && (name === undefined || name === definition.name);
}

/** A misspelt name would add the stand-in beside the real bean, which would then be made. */
function unknownName(
  { token, name, site }: Replacement,
  definitions: readonly Definition[],
): Diagnostic[] {
  const names = definitions.filter(({ tokens }) => tokens.includes(token)).map((bean) => bean.name);
  if (name === undefined || names.length === 0 || names.includes(name)) return [];
  const wanted = `${token.name} '${name}', which ${site.toString()} replaces`;
  return [appMessages.missingBean({ wanted, hint: `its beans are '${names.join("', '")}'` })];
}

/** It takes the place of what it replaces, but has none of its needs, hooks and roles. */
function standIn(replacement: Replacement, replaced: readonly Definition[]): Definition {
  const { token, name, instance, site } = replacement;
  const originals = replaced.filter((definition) => replaces(replacement, definition));
  const definition = createDefinition(token, site, () => instance);
  const others = originals.flatMap(({ tokens }) => tokens).filter((other) => other !== token);
  definition.tokens.push(...new Set(others));
  definition.name = name ?? (originals.length === 1 ? originals[0]?.name : undefined) ?? token.name;
  definition.isPrimary = originals.some((original) => original.isPrimary);
  // A mock of a disposable type would refuse the call.
  definition.destroy = () => undefined;
  return definition;
}
