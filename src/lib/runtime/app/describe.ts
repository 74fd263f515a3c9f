// The keys that an app binds, for `gs conf schema`.
import { confMessages } from '../../base/diagnostics/catalogue/conf.js';
import {
  DiagnosticError,
  diagnosticsOf,
  inReadingOrder,
} from '../../base/diagnostics/diagnostic.js';
import type { Diagnostic } from '../../base/diagnostics/types.js';
import { failureReason } from '../../base/file-system.js';
import { describeKeys, keysIn } from '../conf/binding/describe.js';
import { propertiesOf } from '../conf/binding/properties.js';
import { load } from '../conf/load/load.js';
import type { LoadOptions } from '../conf/load/options.js';
import type { DescribedKey } from '../conf/model/described-key.js';
import type { Path } from '../conf/model/keys.js';
import { parseTemplate } from '../conf/model/template.js';
import { Usage } from '../conf/model/usage.js';
import { NO_REMOTE } from '../conf/remote/layer.js';
import type { Store } from '../conf/values/store.js';
import { BeanIndex } from '../container/bean-index.js';
import { Registry } from '../container/registry.js';
import type { Description } from './cli-bridge.js';
import { configValuesOf } from './config-values.js';
import { SETTINGS, WATCH_SETTING } from './settings.js';

/** Only the project's own files count, so that every machine gives the same. */
const FILES_ALONE = {
  env: {},
  argv: [],
  ignoresDotenv: true,
  knownRemote: NO_REMOTE,
  skipsMissingImports: true,
};

export async function describeApp(registry: Registry, layers: LoadOptions): Promise<Description> {
  const options = { ...layers, ...FILES_ALONE };
  try {
    const { knownProfiles } = await load({ ...options, profiles: [] });
    const parts: Description[] = [];
    for (const profiles of [[], ...knownProfiles.map((name) => [name])]) {
      parts.push(await describeUnder(registry, { ...options, profiles }));
    }
    return {
      keys: parts.flatMap(({ keys }) => keys),
      helpers: parts.flatMap(({ helpers }) => helpers),
      diagnostics: inReadingOrder(parts.flatMap(({ diagnostics }) => diagnostics)),
    };
  } catch (error) {
    return { keys: [], helpers: [], diagnostics: diagnosticsOf(error) };
  }
}

async function describeUnder(registry: Registry, options: LoadOptions): Promise<Description> {
  const usage = new Usage();
  const loaded = await load({ ...options, usage });
  const properties = propertiesOf(loaded, options.splitters);
  const diagnostics: Diagnostic[] = [];
  function onError(error: unknown): void {
    const reason =
      error instanceof DiagnosticError
        ? (error.diagnostics[0]?.message ?? '')
        : failureReason(error);
    const hint =
      'the schema is built without environment variables and remote sources; list the missing keys in check.ignoreKeys';
    diagnostics.push(confMessages.schemaIncomplete({ reason, hint }));
  }

  const { definitions } = Registry.expand(registry, properties, onError);
  try {
    // Deciding the conditions records the keys that they read.
    new BeanIndex(definitions, properties);
  } catch (error) {
    onError(error);
  }
  const values = [SETTINGS, WATCH_SETTING, ...definitions.flatMap(configValuesOf)];
  const keys = [
    ...values.flatMap(({ tag, type }) => describeKeys(tag, type['~spec'])),
    ...usage.described,
  ];
  const { store } = loaded;
  return {
    keys: keys.map((key) => withAppDefault(key, store)),
    helpers: helpersIn(store),
    diagnostics,
  };
}

/** The `defaults` option wins over a binding's own default. */
function withAppDefault(key: DescribedKey, store: Store): DescribedKey {
  const path = key.path.filter((step) => typeof step !== 'object');
  const node = path.length === key.path.length ? store.tree.root.find(path) : undefined;
  if (!node || key.type === 'map' || key.type === 'struct') return key;
  const texts = [node, ...(key.type === 'list' ? node.children.values() : [])].flatMap(
    ({ history }) =>
      history.flatMap((change) =>
        change.kind === 'value' && change.origin.layer === 'defaults' ? change.text : [],
      ),
  );
  return texts.length > 0 ? { ...key, defaultText: texts.join(), isRequired: false } : key;
}

function helpersIn({ tree: { root } }: Store): Path[] {
  const templates = root.valuesWhere(({ text, isLiteral }) => !isLiteral && text.includes('${'));
  const named = templates.flatMap(({ text }) => {
    try {
      return keysIn(parseTemplate(text));
    } catch {
      // `gs conf check` reports it.
      return [];
    }
  });
  return named.filter((path) => root.find(path)?.firstOrigin?.file);
}
