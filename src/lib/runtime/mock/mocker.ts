import { Rule, type Answer } from './rule.js';
import type { Stub } from './stub.js';

type Callback = (...args: unknown[]) => unknown;

/** What the generator found out about a result type. */
export interface Traits {
  /** It is a promise. */
  readonly async?: boolean;
  /** Makes its zero value, without the promise around it. */
  readonly zero?: () => unknown;
}

function rejection(error: unknown): Promise<never> {
  // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- it is the user's value
  return Promise.reject(error);
}

/** Fails as the real function would: a promise rejects, and anything else throws. */
export function raise(error: unknown, traits: Traits): Promise<never> {
  if (traits.async) return rejection(error);
  throw error;
}

/** The object behind the type `Mocker`. Each step taken on it starts a new rule. */
export function createMocker(stub: Stub, traits: Traits): unknown {
  return Object.defineProperty(builder(stub, traits), 'calls', { get: () => [...stub.calls] });
}

function builder(stub: Stub, traits: Traits, started?: Rule): object {
  function step<Args extends unknown[]>(
    change: (rule: Rule, ...args: Args) => unknown,
  ): (...args: Args) => unknown {
    return function entry(...args) {
      if (started?.answer) throw new TypeError(`The rule at ${started.place} already has a result`);
      const rule = started ?? new Rule(entry);
      change(rule, ...args);
      if (!started) stub.rules.push(rule);
      return rule.answer ? undefined : builder(stub, traits, rule);
    };
  }

  function result<Given>(toAnswer: (given: Given) => Answer): (given: Given) => unknown {
    return step((rule, given: Given) => (rule.answer = toAnswer(given)));
  }

  const zero = traits.zero ?? ((): undefined => undefined);
  return {
    when: step((rule, test: Callback) => rule.tests.push(test)),
    withArgs: step((rule, ...args: unknown[]) => (rule.args = args)),
    once: step((rule) => (rule.count = 1)),
    times: step((rule, count: number) => (rule.count = checkedCount(count))),
    handle: result((handler: Callback) => (receiver, args) => handler.apply(receiver, args)),
    return: result((make: Callback) => () => make()),
    returnValue: result((value) => () => value),
    returnDefault: result(() => () => (traits.async ? Promise.resolve(zero()) : zero())),
    throws: result((error) => () => raise(error, traits)),
    resolves: result((value) => () => Promise.resolve(value)),
    rejects: result((error) => () => rejection(error)),
  };
}

function checkedCount(count: number): number {
  if (Number.isInteger(count) && count >= 0) return count;
  throw new RangeError(`times() takes a whole number, not ${count}`);
}
