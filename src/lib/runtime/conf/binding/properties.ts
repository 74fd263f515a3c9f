import { diagnosticsOf, type Diagnostic } from '../../../base/diagnostics/diagnostic.js';
import { toPath } from '../model/keys.js';
import { withoutFrames } from '../secrets/locations.js';
import type { Configuration } from '../values/configuration.js';
import { Resolver } from '../values/resolver.js';
import { Binder, type Splitters } from './binder.js';
import type { ConfigValue } from './value.js';

/** The merged configuration. It never changes, and printing it shows no value. */
export interface Properties {
  /** The active profiles, lowest first. */
  readonly profiles: readonly string[];
  /** What was odd but not wrong, such as a profile that matches nothing. */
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
  /** Converts and checks, or throws one error that lists every bad key. */
  bind<Value>(value: ConfigValue<Value>): Value;
}

export function propertiesOf(
  { store, profiles, warnings }: Configuration,
  splitters: Splitters = {},
): Properties {
  const resolver = new Resolver(store);

  function bind<Value>({ tag, type }: ConfigValue<Value>): Value {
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
    get: (key: string) => guarded(() => resolver.get(toPath(key))?.text),
    has(key: string) {
      const path = toPath(key);
      store.usage?.read(path, store.value(path)?.path);
      return store.has(path);
    },
    keys: () => store.tree.root.leaves().flatMap((leaf) => (leaf.value ? [leaf.key] : [])),
    subKeys: (key: string) => store.segments(toPath(key)).map(String),
    resolve: (text: string) => guarded(() => resolver.expand(text, 'the text').text),
    bind,
  });
}
