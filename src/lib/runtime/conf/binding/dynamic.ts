import type { ConfigType } from './types.js';
import { value, type ConfigValue } from './value.js';

/** A value that is updated whenever the configuration is refreshed. */
export interface Dynamic<Value> {
  readonly value: Value;
  /** Returns a function that removes the listener. */
  onChange(listener: (value: Value, previous: Value) => unknown): () => void;
}

export interface DynamicValue<Value> {
  readonly dynamic: ConfigValue<Value>;
}

/**
 * Like `value`, but the bean receives a `Dynamic`, which is updated on each refresh.
 *
 * @example
 * app.provide(Orders, [dynamic('${orders.limit}', t.int())]);
 */
export function dynamic<Value>(tag: string, type: ConfigType<Value>): DynamicValue<Value> {
  return { dynamic: value(tag, type) };
}
