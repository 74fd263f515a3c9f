import type { Logger } from 'pino';
import type { Dynamic, DynamicValue } from '../conf/binding/dynamic.js';
import type { ConfigValue } from '../conf/binding/value.js';
import type { Condition } from './conditions.js';
import { requireToken, type NamedToken, type Token } from './token.js';

export type Recipe =
  | {
      readonly kind: 'one';
      readonly token: Token;
      readonly name?: string | undefined;
      readonly isOptional?: true;
    }
  | { readonly kind: 'list' | 'map'; readonly token: Token; readonly pattern: string }
  | { readonly kind: 'constant'; readonly value: unknown }
  | { readonly kind: 'logger'; readonly name: string | undefined }
  | {
      readonly kind: 'call';
      readonly fn: Maker;
      readonly args: ArgumentList;
      readonly conditions: readonly Condition[];
    };

export type Maker = (...args: never[]) => unknown;
/** In order, or by position. */
export type ArgumentList = readonly unknown[] | Readonly<Record<number, unknown>>;

export interface Injection<Value> {
  /** Only carries the type. */
  readonly '~value'?: { readonly value: Value };
  readonly '~recipe': Recipe;
}

export interface CallInjection<Value> extends Injection<Value> {
  when(condition: Condition): CallInjection<Value>;
}

type Typed<Value> = { readonly type: { readonly '~value': Value } };
type DynamicFor<Value> = unknown extends Value
  ? DynamicValue<unknown>
  : Value extends { readonly value: infer Inner }
    ? { readonly dynamic: Typed<Inner> }
    : never;

/** Anything that can supply a parameter of the type `Value`. */
export type Argument<Value = unknown> =
  Token<Value> | Injection<Value> | Typed<Value> | DynamicFor<Value>;

export type ValueOf<Given> =
  Given extends NamedToken<infer Value>
    ? Value
    : Given extends abstract new (...args: never[]) => infer Value
      ? Value
      : Given extends DynamicValue<infer Value>
        ? Dynamic<Value>
        : Given extends ConfigValue<infer Value>
          ? Value
          : Given extends Injection<infer Value>
            ? Value
            : never;

export type ValuesOf<Given> = { -readonly [Key in keyof Given]: ValueOf<Given[Key]> };

type InOrder<Values> = { readonly [Index in keyof Values]: Argument<Values[Index]> };
type ByPosition<Values> = {
  readonly [Index in keyof Values as Index extends `${number}` ? Index : never]: Argument<
    Values[Index]
  >;
} & { readonly length?: never };

/** The arguments for a parameter list. They can be omitted only if no parameter is required. */
export type ArgumentsFor<Values> = [] extends Values
  ? [args?: InOrder<Values> | ByPosition<Values>]
  : [args: InOrder<Values> | ByPosition<Values>];

/** The name may hold placeholders: `named(Store, '${store.kind:=memory}')`. */
export function named<Bean>(token: Token<Bean>, name: string): Injection<Bean> {
  return { '~recipe': { kind: 'one', token: requireToken(token), name } };
}

/** Injects `undefined` if no bean has the token. A bean that exists but fails is still an error. */
export function optional<Bean>(token: Token<Bean>, name?: string): Injection<Bean | undefined> {
  return { '~recipe': { kind: 'one', token: requireToken(token), name, isOptional: true } };
}

/**
 * The beans of a token, in the pattern's order. `*` means all other beans, sorted by name, and `?`
 * marks a name as optional.
 *
 * @example
 * all(Filter, 'auth,*,trace?');
 */
export function all<Bean>(token: Token<Bean>, pattern = '*'): Injection<Bean[]> {
  return { '~recipe': { kind: 'list', token: requireToken(token), pattern } };
}

export function allByName<Bean>(
  token: Token<Bean>,
  pattern = '*',
): Injection<Record<string, Bean>> {
  return { '~recipe': { kind: 'map', token: requireToken(token), pattern } };
}

export function constant<Value>(value: Value): Injection<Value> {
  return { '~recipe': { kind: 'constant', value } };
}

/** A pino logger, set up by `logger.NAME.*`. Without a name, the primary one. The name may hold placeholders. */
export function logger(name?: string): Injection<Logger> {
  return { '~recipe': { kind: 'logger', name } };
}

/**
 * Injects the result of a function. If its condition is false, it is omitted from rest parameters.
 *
 * @example
 * app.provide(Client, [call(withRetries, [value('retries', t.int())]).when(onProperty('retries'))]);
 */
export function call<Fn extends Maker>(
  fn: Fn,
  ...[args]: ArgumentsFor<Parameters<Fn>>
): CallInjection<ReturnType<Fn>> {
  const under = (conditions: readonly Condition[]): CallInjection<ReturnType<Fn>> => ({
    '~recipe': {
      kind: 'call',
      fn,
      args: (args ?? []) as ArgumentList,
      conditions,
    },
    when: (condition) => under([...conditions, condition]),
  });
  return under([]);
}
