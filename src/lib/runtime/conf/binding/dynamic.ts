import type { ConfigType } from './types.js';
import { value, type ConfigValue } from './value.js';

/** A value that follows each refresh of the configuration. */
export interface Dynamic<Value> {
  readonly value: Value;
  /** Returns a function that removes the listener. */
  onChange(listener: (value: Value, previous: Value) => unknown): () => void;
}

export interface DynamicValue<Value> {
  readonly dynamic: ConfigValue<Value>;
}

/**
 * As `value`, but a bean gets a `Dynamic`.
 *
 * @example
 * app.provide(Orders, [dynamic('${orders.limit}', t.int())]);
 */
export function dynamic<Value>(tag: string, type: ConfigType<Value>): DynamicValue<Value> {
  return { dynamic: value(tag, type) };
}
