import { CallSite } from '../../base/call-site.js';
import { Comparison } from './matching.js';

export type Answer = (receiver: unknown, args: unknown[]) => unknown;

export class Rule {
  readonly tests: ((...args: unknown[]) => unknown)[] = [];
  args: readonly unknown[] | undefined;
  count: number | undefined;
  answer: Answer | undefined;
  used = 0;
  /** What its test threw, which the code under test may have swallowed. */
  testFailure: string | undefined;
  /** Why it did not take the last call, if that was a class whose state cannot be read. */
  unreadableClass: string | undefined;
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
    const comparison = new Comparison();
    const isMatch = !this.args || comparison.matchesArguments(this.args, args);
    this.unreadableClass = isMatch ? undefined : comparison.unreadableClass;
    return isMatch && this.tests.every((test) => test(...args));
  }

  /** Whether this rule takes, for good, every call that `later` could. */
  covers(later: Rule): boolean {
    if (!this.answer || this.count !== undefined || this.tests.length > 0) return false;
    return !this.args || (later.args !== undefined && this.accepts(later.args));
  }
}
