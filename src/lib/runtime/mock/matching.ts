// How `withArgs` compares. Node's `isDeepStrictEqual` would take any two objects with `#private` state
// as equal, take objects from two realms as different, and know no matchers.
import { types } from 'node:util';
import { builtInNameOf, hasHiddenState, subclassHidesState } from './hidden-state.js';

/** A matcher of Jest, Vitest or Jasmine, such as `expect.any(String)`. */
export interface Matcher {
  asymmetricMatch(other: unknown): boolean;
}

/** Classes whose entries are all of their state, wherever they keep it. */
const LISTS_ITS_STATE = new Set(['URLSearchParams', 'Headers', 'FormData']);
const ERROR_FIELDS = ['name', 'message', 'cause', 'errors'];

function isMatcher(value: unknown): value is Matcher {
  return Object(value) === value && typeof (value as Matcher).asymmetricMatch === 'function';
}

function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

/** One comparison of a rule's arguments with a call's. */
export class Comparison {
  /** The class of two objects that looked alike, but whose state could not be read. */
  unreadableClass: string | undefined;
  /** The pairs that are being compared, so that a cycle ends. */
  readonly #open = new Map<object, Set<object>>();

  /** `f(1)` and `f(1, undefined)` are the same call. */
  matchesArguments(expected: readonly unknown[], actual: readonly unknown[]): boolean {
    const length = Math.max(expected.length, actual.length);
    return Array.from({ length }).every((_, index) =>
      this.#matches(expected[index], actual[index]),
    );
  }

  #matches(expected: unknown, actual: unknown): boolean {
    if (Object.is(expected, actual)) return true;
    // Where two rules are compared, one matcher says nothing about what another accepts.
    if (isMatcher(actual)) return false;
    if (isMatcher(expected)) return expected.asymmetricMatch(actual);
    if (!isObject(expected) || !isObject(actual) || !haveSameClass(expected, actual)) return false;

    const partners = this.#open.get(expected) ?? new Set();
    if (partners.has(actual)) return true;
    this.#open.set(expected, partners.add(actual));
    const isMatch = this.#objectsMatch(expected, actual);
    partners.delete(actual);
    return isMatch;
  }

  #objectsMatch(expected: object, actual: object): boolean {
    const summary = summaryOf(expected);
    const looksAlike =
      summary === undefined
        ? this.#contentsMatch(expected, actual) && this.#propertiesMatch(expected, actual)
        : this.#matches(summary, summaryOf(actual));
    if (!looksAlike) return false;
    const isHidden =
      summary === undefined ? hasHiddenState(expected) : subclassHidesState(expected);
    if (!isHidden) return true;

    const equals: unknown = Reflect.get(expected, 'equals');
    if (typeof equals === 'function') return equals.call(expected, actual) === true;
    this.unreadableClass = expected.constructor?.name || tagOf(expected);
    return false;
  }

  /** What built-in objects hold apart from their properties. */
  #contentsMatch(expected: object, actual: object): boolean {
    if (types.isMap(expected) || types.isSet(expected)) {
      return this.#matchInAnyOrder([...expected], [...(actual as Iterable<unknown>)]);
    }
    const [wanted, given] = [contentsOf(expected), contentsOf(actual)];
    return wanted.every((value, index) => this.#matches(value, given[index]));
  }

  #matchInAnyOrder(expected: readonly unknown[], actual: unknown[]): boolean {
    if (expected.length !== actual.length) return false;
    const left = new Set(actual);
    const inexact = expected.filter((item) => !left.delete(item));
    return inexact.every((item) => {
      for (const candidate of left) {
        if (this.#matches(item, candidate)) return left.delete(candidate);
      }
      return false;
    });
  }

  #propertiesMatch(expected: object, actual: object): boolean {
    const keys = new Set([...Reflect.ownKeys(expected), ...Reflect.ownKeys(actual)]);
    return [...keys].every((key) => {
      const wanted = Object.getOwnPropertyDescriptor(expected, key);
      const given = Object.getOwnPropertyDescriptor(actual, key);
      if (wanted?.enumerable || given?.enumerable) {
        const isInBoth = wanted !== undefined && given !== undefined;
        return isInBoth && this.#matches(Reflect.get(expected, key), Reflect.get(actual, key));
      }
      // One that only one side has is a library's bookkeeping. A getter is not run, as it may throw.
      if (!wanted || !given || (key === 'stack' && isError(expected))) return true;
      return wanted.get === given.get && this.#matches(wanted.value, given.value);
    });
  }
}

function tagOf(value: object): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

function isError(value: object): boolean {
  return types.isNativeError(value) || value instanceof Error;
}

/** Under Jest, a test and Node's own modules each have their own `Object`, `Array` and so on. */
function haveSameClass(a: object, b: object): boolean {
  if (tagOf(a) !== tagOf(b)) return false;
  const [first, second] = [Reflect.getPrototypeOf(a), Reflect.getPrototypeOf(b)];
  if (first === second) return true;
  const name = first && builtInNameOf(first);
  return !!name && !!second && builtInNameOf(second) === name;
}

/** For the classes whose properties are internal, or too many, a value that says all about one. */
function summaryOf(value: object): unknown {
  const tag = tagOf(value);
  if (tag === 'URL') return (value as URL).href;
  if (LISTS_ITS_STATE.has(tag)) return [...(value as Iterable<unknown>)];
  if (types.isAnyArrayBuffer(value)) return Buffer.from(value).toString('latin1');
  if (!ArrayBuffer.isView(value)) return undefined;
  return Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('latin1');
}

function contentsOf(value: object): unknown[] {
  if (types.isDate(value)) return [value.getTime()];
  if (types.isRegExp(value)) return [value.source, value.flags];
  if (types.isBoxedPrimitive(value)) return [value.valueOf()];
  if (isError(value)) return ERROR_FIELDS.map((key): unknown => Reflect.get(value, key));
  return [];
}
