import { diagnosticsOf } from '../../../base/diagnostics/diagnostic.js';
import type { Diagnostic } from '../../../base/diagnostics/types.js';
import { toPath, type Path } from '../model/keys.js';
import { withoutFrames } from '../secrets/locations.js';
import type { Configuration } from '../values/configuration.js';
import { Resolver } from '../values/resolver.js';
import { Binder, type Splitters } from './binder.js';
import { describeKeys } from './describe.js';
import { declareValues } from './file-roles.js';
import type { ConfigValue } from './value.js';

/** The merged configuration. It never changes, and printing it shows no value. */
export interface Properties {
  /** The active profiles, from lowest to highest priority. */
  readonly profiles: readonly string[];
  /** Warnings from loading, such as a profile that matches no file. */
  readonly warnings: readonly Diagnostic[];
  /** The resolved text of a key. A list of values is joined by commas. */
  get(key: string): string | undefined;
  /** Whether the key has a value or children. */
  has(key: string): boolean;
  /** Every key that has a value, sorted. Variables without `GS_` are left out. */
  keys(): string[];
  /** The names or indexes directly below a key. */
  subKeys(key: string): string[];
  /** Expands the placeholders in any text. */
  resolve(text: string): string;
  /** Converts and validates values. Throws one error that lists every invalid key. */
  bind<Value>(value: ConfigValue<Value>): Value;
}

export function propertiesOf(
  { store, profiles, warnings }: Configuration,
  splitters: Splitters = {},
): Properties {
  let current = { tree: store.tree, resolver: new Resolver(store) };

  /** What it remembers is out of date once a binding has changed the meaning of a variable. */
  function resolver(): Resolver {
    if (current.tree !== store.tree) current = { tree: store.tree, resolver: new Resolver(store) };
    return current.resolver;
  }

  function untyped(key: string): Path {
    const path = toPath(key);
    store.usage?.described.push({ path, type: 'unknown' });
    return path;
  }

  function bind<Value>({ tag, type }: ConfigValue<Value>): Value {
    declareValues(store, () => [{ tag, type }]);
    store.usage?.described.push(...describeKeys(tag, type['~spec']));
    const first = new Binder(store, splitters);
    const bound = first.bindTag(tag, type['~spec']);
    if (first.diagnostics.length === 0) return bound as Value;
    // Only now is every `.secret()` known, so the messages come from a second run.
    const second = new Binder(store, splitters);
    second.bindTag(tag, type['~spec']);
    throw withoutFrames(second.diagnostics);
  }

  function guarded<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      throw withoutFrames(diagnosticsOf(error));
    }
  }

  return Object.freeze({
    profiles: Object.freeze([...profiles]),
    warnings,
    get: (key: string) => guarded(() => resolver().get(untyped(key))?.text),
    has(key: string) {
      const path = untyped(key);
      store.usage?.read(path, store.value(path)?.path);
      return store.has(path);
    },
    keys: () =>
      store.tree.root
        .leaves()
        .flatMap((leaf) => (leaf.value && !leaf.value.isBinary ? [leaf.key] : [])),
    subKeys: (key: string) => store.segments(untyped(key)).map(String),
    resolve: (text: string) => guarded(() => resolver().expand(text, 'the text').text),
    bind,
  });
}
