import fs from 'node:fs';
import path from 'node:path';
import type { Diagnostic } from '../../../base/diagnostics/types.js';
import { readText } from '../../../base/read-text.js';
import { readDotenv } from '../formats/dotenv.js';
import { readObject } from '../formats/object.js';
import type { Assignment, Document } from '../model/document.js';
import { toPath } from '../model/keys.js';
import type { Layer, Origin } from '../model/origin.js';
import { ARGS_PREFIX_VARIABLE, inListOrder, type Variable } from '../model/variables.js';
import { valuesOfKey } from '../values/conditions.js';
import { SecretFiles } from '../values/file-variables.js';
import { ACTIVE_PROFILES, DEFAULT_PROFILE } from '../values/profiles.js';
import { Resolver } from '../values/resolver.js';
import { Store, type Layers } from '../values/store.js';
import { DEFAULT_ARGS_PREFIX, readArguments } from './arguments.js';
import type { LoadOptions } from './options.js';

export const DOTENV_FILE = '.env';

const PROFILE_FLAG: Origin = { layer: 'arguments', name: '--profile' };

/** A `service` gets every layer. For `files` alone, variables only fill placeholders. */
export type Purpose = 'service' | 'files';

/** The layers that depend on no setting: values in code, variables and arguments. */
export class GivenLayers {
  readonly variables: readonly Variable[];
  readonly secretFiles: SecretFiles;
  readonly #defaults: readonly Document[];
  readonly #remote: Document;
  readonly #overFiles: Omit<Layers, 'documents'>;
  #alone: Store | undefined;

  constructor(options: LoadOptions, purpose: Purpose, diagnostics: Diagnostic[]) {
    const read = (values: unknown, layer: Layer, name: string): Document =>
      readObject(values, { layer, name }, diagnostics);
    const defaults = [options.defaults, ...(options.laterDefaults ?? [])];
    this.#defaults = defaults.map((values) => read(values, 'defaults', 'the defaults'));
    const overrides = read(options.overrides, 'arguments', 'the properties option');
    this.#remote = read(options.remote, 'remote properties', 'the remote option');
    const variables = [
      ...inListOrder(dotenvVariables(options, diagnostics)),
      ...inListOrder(processVariables(options)),
    ];
    const args = argumentsOf(options, variables, diagnostics);
    this.variables = variables;
    this.secretFiles = new SecretFiles(options.cwd, ({ name, text, template = text, origin }) => {
      if (!template.includes('${')) return text;
      const store = new Store({ documents: [], variables, args });
      return new Resolver(store).expand(template, name, origin).text;
    });
    const rules =
      purpose === 'service'
        ? { secretFiles: this.secretFiles, hasAliases: true }
        : { ignoresVariables: true };
    this.#overFiles = { variables, args, overrides, ...rules };
  }

  /** These layers without any file, which is all that can say where the files are. */
  get alone(): Store {
    return (this.#alone ??= this.mergeWith([]));
  }

  /** What these layers set for a key, as a value or as the elements of its list. */
  valuesOf(key: string): Assignment[] {
    const leaves = this.alone.leaves(toPath(key));
    return valuesOfKey(
      leaves.map(({ path, assignment }) => ({ ...assignment, path })),
      key,
    );
  }

  mergeWith(files: readonly Document[], app: Pick<Layers, 'usage' | 'bound'> = {}): Store {
    const documents = [...this.#defaults, ...files, this.#remote];
    return new Store({ ...app, ...this.#overFiles, documents });
  }
}

function dotenvVariables(options: LoadOptions, diagnostics: Diagnostic[]): readonly Variable[] {
  if (options.ignoresDotenv) return [];
  const file = path.resolve(options.cwd ?? '', DOTENV_FILE);
  // Python users call their virtual environment's folder `.env`.
  if (!fs.existsSync(file) || fs.statSync(file).isDirectory()) return [];
  return readDotenv({ file: readText(file), layer: 'environment', diagnostics });
}

function processVariables({ env }: LoadOptions): Variable[] {
  return Object.entries(env ?? process.env).flatMap(([name, text]): Variable[] =>
    text === undefined ? [] : [{ name, text, origin: { layer: 'environment', name } }],
  );
}

function argumentsOf(
  { argv, argsPrefix, profiles }: LoadOptions,
  variables: readonly Variable[],
  diagnostics: Diagnostic[],
): Assignment[] {
  const ownPrefix = variables.findLast(({ name }) => name === ARGS_PREFIX_VARIABLE)?.text;
  const prefix = argsPrefix ?? (ownPrefix || DEFAULT_ARGS_PREFIX);
  const args = readArguments(argv ?? process.argv.slice(2), prefix, diagnostics);
  if (!profiles) return args;
  const named = profiles.join();
  const value = named === '' ? { text: DEFAULT_PROFILE, isStandIn: true } : { text: named };
  return [
    ...args,
    { path: toPath(ACTIVE_PROFILES), kind: 'value', origin: PROFILE_FLAG, ...value },
  ];
}
