import { isDeepStrictEqual } from 'node:util';
import { CallSite } from '../../base/call-site.js';

export type Answer = (receiver: unknown, args: unknown[]) => unknown;

/** `f(1)` and `f(1, undefined)` are the same call. */
function trimmed(args: readonly unknown[]): readonly unknown[] {
  return args.slice(0, args.findLastIndex((argument) => argument !== undefined) + 1);
}

export class Rule {
  readonly tests: ((...args: unknown[]) => unknown)[] = [];
  args: readonly unknown[] | undefined;
  count: number | undefined;
  answer: Answer | undefined;
  used = 0;
  /** What its test threw, which the code under test may have swallowed. */
  testFailure: string | undefined;
  readonly #site: CallSite;

  /** `entry` is the function that the user called, whose caller is where the rule was made. */
  constructor(entry: (...args: never[]) => unknown) {
    this.#site = new CallSite(entry);
  }

  get place(): string {
    return this.#site.toString();
  }

  get isOpen(): boolean {
    // A rule for no calls stays open, so that it sees the call that breaks it.
    return this.answer !== undefined && (this.count === 0 || this.used !== this.count);
  }

  accepts(args: readonly unknown[]): boolean {
    if (this.args && !isDeepStrictEqual(trimmed(this.args), trimmed(args))) return false;
    return this.tests.every((test) => test(...args));
  }

  /** Whether this rule takes, for good, every call that `later` could. */
  covers(later: Rule): boolean {
    if (!this.answer || this.count !== undefined || this.tests.length > 0) return false;
    return !this.args || (later.args !== undefined && this.accepts(later.args));
  }
}
