import type { Matcher } from './matching.js';
import type {
  CallbackArgs,
  ForOneOverload,
  IsUnion,
  Signature,
  SignaturesOf,
  Taking,
} from './signatures.js';

/** What a promise result resolves to, or `never` where the result is no promise. */
type Resolution<Result> = unknown extends Result
  ? unknown
  : Result extends PromiseLike<infer Value>
    ? Value
    : never;

/** A value with the runner's matchers at any depth. A class with private members is taken whole. */
type Expected<Value> = Value | Matcher | WithMatchersInside<Value>;

type WithMatchersInside<Value> = Value extends (...args: never[]) => unknown
  ? never
  : Value extends readonly unknown[]
    ? // Mapping an array is not put off as mapping an object is, and would never end for JSON.
      number extends Value['length']
      ? readonly Expected<Value[number]>[]
      : WithMatchers<Value>
    : { [Key in keyof Value]: Value[Key] } extends Value
      ? WithMatchers<Value>
      : never;

type WithMatchers<Parts> = { [Key in keyof Parts]: Expected<Parts[Key]> };
type ExpectedArgs<Args> = Extract<WithMatchers<Args>, unknown[]>;

interface Steps<Calls extends Signature, This, HasZero> {
  /** Limits the rule to the calls that pass a test. */
  when(test: (...args: CallbackArgs<Calls['args']>) => boolean): RuleBuilder<Calls, This, HasZero>;
  when(test: ForOneOverload<Calls, boolean>): RuleBuilder<Calls, This, HasZero>;
  /** Limits the rule to the calls whose arguments are deeply equal, or match. They also pick the overload. */
  withArgs: [IsUnion<Calls['args']>] extends [never]
    ? (...args: ExpectedArgs<Calls['args']>) => RuleBuilder<Calls, This, HasZero>
    : {
        <Args extends Calls['args']>(
          ...args: Args
        ): RuleBuilder<Taking<Calls, Args>, This, HasZero>;
        (...args: ExpectedArgs<Calls['args']>): RuleBuilder<Calls, This, HasZero>;
      };
  /** The rule handles one call, and `verify()` fails if that call was not made. */
  once(): RuleBuilder<Calls, This, HasZero>;
  times(count: number): RuleBuilder<Calls, This, HasZero>;

  /** Computes the result from the arguments. */
  handle(handler: (this: This, ...args: CallbackArgs<Calls['args']>) => Calls['result']): void;
  handle(handler: ForOneOverload<Calls>): void;
  /** Makes a fresh result for each call. */
  return(make: () => Calls['result']): void;
  returnValue(value: Calls['result']): void;
  throws(error: unknown): void;
}

interface PromiseSteps<Value> {
  resolves(value: Value): void;
  rejects(error: unknown): void;
}

interface ZeroStep {
  /** Returns the type's zero value: `undefined`, `null`, 0, `''`, `false` or an empty collection. */
  returnDefault(): void;
}

/** A promise with more members counts, such as Prisma's. A builder that only has `then` does not. */
type MayBePromise<Result> = unknown extends Result
  ? true
  : Result extends Promise<unknown>
    ? true
    : Result extends PromiseLike<unknown>
      ? keyof Result extends keyof Promise<unknown>
        ? true
        : never
      : never;

/** A rule that is being built. It takes effect once it has a result. */
export type RuleBuilder<Calls extends Signature, This, HasZero> = Steps<Calls, This, HasZero> &
  ([MayBePromise<Calls['result']>] extends [never]
    ? unknown
    : PromiseSteps<Resolution<Calls['result']>>) &
  (HasZero extends true ? ZeroStep : unknown);

export type MockerOf<Calls extends Signature, This, HasZero> = RuleBuilder<Calls, This, HasZero> & {
  /** The arguments of each call so far. */
  readonly calls: readonly Calls['args'][];
};

/**
 * Makes rules for one function, and lists its calls.
 *
 * @example
 * repo.mockFind().withArgs({ id: 7 }).once().resolves(book);
 */
export type Mocker<Fn, HasZero = false> = MockerOf<
  SignaturesOf<NonNullable<Fn>>,
  ThisParameterType<NonNullable<Fn>>,
  HasZero
>;
