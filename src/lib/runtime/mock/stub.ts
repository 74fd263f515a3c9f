import { inspect } from 'node:util';
import type { Rule } from './rule.js';

/** The rules and the calls of one function, under one manager. */
export class Stub {
  readonly label: string;
  rules: Rule[] = [];
  calls: unknown[][] = [];
  /** For each call, the rule that answered it. */
  #takers: (Rule | undefined)[] = [];

  constructor(label: string) {
    this.label = label;
  }

  /** Records a call, and uses up the first rule that matches it. */
  take(args: unknown[]): Rule | undefined {
    const index = this.calls.push(args) - 1;
    const rule = this.rules.find((candidate) => candidate.isOpen && offer(candidate, args));
    if (rule) rule.used++;
    this.#takers[index] = rule;
    return rule;
  }

  reset(): void {
    this.rules = [];
    this.calls = [];
    this.#takers = [];
  }

  describeUnmatched(args: readonly unknown[]): string {
    const rules = this.rules.map((rule) => `\n  ${describeRule(rule)}`).join('');
    const known = rules ? `Its rules:${rules}` : 'It has no rules.';
    return `No rule matches ${this.label}(${listed(args)}). ${known}`;
  }

  /** What is wrong with the rules, at the end of a test. */
  problems(): string[] {
    return this.rules.flatMap((rule, index) => {
      const problem = this.#problemOf(rule, this.rules.slice(0, index));
      return problem ? `The rule for ${this.label} at ${rule.place} ${problem}` : [];
    });
  }

  #problemOf(rule: Rule, earlier: readonly Rule[]): string | undefined {
    if (!rule.answer) return 'was never finished: give it a result, such as returnValue().';
    if (rule.testFailure) return `has a when() that threw: ${rule.testFailure}`;

    const cover = earlier.find((other) => other.covers(rule));
    if (rule.count === undefined || rule.used === rule.count) {
      return cover && rule.used === 0 ? `is ${hiddenBy(cover)}.` : undefined;
    }
    const unmet = `expects ${rule.count} call(s), but got ${rule.used}.`;
    const hider = cover ?? this.#ruleThatTookCalls(earlier, rule);
    return hider ? `${unmet} It is ${hiddenBy(hider)}.` : unmet;
  }

  /** An earlier rule that answered a call which `rule` would have taken. */
  #ruleThatTookCalls(earlier: readonly Rule[], rule: Rule): Rule | undefined {
    return this.#takers.find((taker, index) => {
      if (!taker || taker.count !== undefined || !earlier.includes(taker)) return false;
      try {
        return rule.accepts(this.calls[index] ?? []);
      } catch {
        // A test may rely on an earlier rule to keep such arguments from it.
        return false;
      }
    });
  }
}

function hiddenBy(earlier: Rule): string {
  return `hidden by the earlier rule at ${earlier.place}: the first match wins`;
}

function offer(rule: Rule, args: readonly unknown[]): boolean {
  try {
    return rule.accepts(args);
  } catch (error) {
    rule.testFailure = String(error);
    throw error;
  }
}

function listed(args: readonly unknown[]): string {
  return args.map((argument) => inspect(argument, { depth: 4, breakLength: Infinity })).join(', ');
}

function describeRule(rule: Rule): string {
  const notes = [
    rule.args && `withArgs(${listed(rule.args)})`,
    rule.tests.length > 0 && 'when(…)',
    rule.count !== undefined && `used ${rule.used} of ${rule.count} times`,
    !rule.answer && 'never finished',
  ];
  const description = `${notes.filter(Boolean).join(', ')} at ${rule.place}`;
  if (rule.unreadableClass === undefined) return description;
  return `${description}\n    ${rule.unreadableClass} has private state, so only the same instance matches. Give it an equals() method, or use when().`;
}
