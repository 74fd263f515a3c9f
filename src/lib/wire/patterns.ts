// Matches a rule's pattern in time that grows in proportion to the text. JavaScript's own matcher
// backtracks, so a long or crafted text can overflow its stack or keep it busy for hours.
import { parsePattern, type PatternNode } from './pattern-syntax.js';

export interface Pattern {
  test(text: string): boolean;
}

/** A place in the pattern. A step with no test is passed without looking at the text. */
interface Step {
  readonly id: number;
  readonly character?: RegExp;
  readonly assertion?: RegExp;
  readonly next: Step[];
}

/** All the steps that the text so far can lead to. States are made when they are first reached. */
interface State {
  readonly steps: readonly Step[];
  /** A character that assertions cannot tell from the last one read. Empty at the start. */
  readonly before: string;
  /** What follows each ASCII character, and each other one. `true` means that the pattern has matched. */
  readonly ascii: (State | true | undefined)[];
  readonly others: Map<number, State | true>;
  matchesAtEnd: boolean | undefined;
}

const MAX_STEPS = 20_000;
const MAX_REMEMBERED = 200_000;
const ASCII_SIZE = 128;

export function pattern(source: string, flags = ''): Pattern {
  const tree = parsePattern(source);
  if (tree && stepsIn(tree) <= MAX_STEPS) return new Automaton(tree, `u${flags}`);
  const expression = new RegExp(source, `u${flags}`);
  return { test: (text) => backtrack(expression, text) };
}

/** A text that overflows the matcher's stack does not match. */
function backtrack(expression: RegExp, text: string): boolean {
  try {
    return expression.test(text);
  } catch {
    return false;
  }
}

function stepsIn(node: PatternNode): number {
  if ('source' in node) return 1;
  if ('parts' in node) return node.parts.reduce((sum, part) => sum + stepsIn(part), 1);
  return (node.max === Infinity ? node.min + 1 : node.max) * (stepsIn(node.part) + 1);
}

class Automaton implements Pattern {
  private readonly flags: string;
  private readonly expressions = new Map<string, RegExp>();
  private readonly states = new Map<string, State>();
  private stepCount = 0;
  private remembered = 0;
  private readonly last: Step;
  private readonly first: Step;
  private start: State;

  constructor(tree: PatternNode, flags: string) {
    this.flags = flags;
    this.last = this.step({ next: [] });
    this.first = this.compile(tree, this.last);
    this.start = this.stateOf([], '');
  }

  test(text: string): boolean {
    let state = this.start;
    for (let at = 0; at < text.length; at++) {
      const unit = text.charCodeAt(at);
      let next = unit < ASCII_SIZE ? state.ascii[unit] : undefined;
      // Most characters leave the state as it is.
      if (next === state) continue;
      if (next === undefined) {
        const code = text.codePointAt(at) ?? unit;
        if (code > 0xffff) at++;
        next = state.others.get(code) ?? this.remember(state, code);
      }
      if (next === true) return true;
      state = next;
    }
    return (state.matchesAtEnd ??= this.advance(state, '') === true);
  }

  private step(step: Omit<Step, 'id'>): Step {
    return { id: this.stepCount++, ...step };
  }

  private expression(source: string): RegExp {
    const expression = this.expressions.get(source) ?? new RegExp(source, `y${this.flags}`);
    this.expressions.set(source, expression);
    return expression;
  }

  /** The step that matches `node` and then goes on to `after`. */
  private compile(node: PatternNode, after: Step): Step {
    switch (node.kind) {
      case 'character':
      case 'assertion':
        return this.step({ [node.kind]: this.expression(node.source), next: [after] });
      case 'sequence':
        return node.parts.reduceRight((next, part) => this.compile(part, next), after);
      case 'choice':
        return this.step({ next: node.parts.map((part) => this.compile(part, after)) });
      case 'repeat': {
        let next = this.step({ next: [after] });
        if (node.max === Infinity) next.next.push(this.compile(node.part, next));
        for (let count = node.min; count < node.max && node.max < Infinity; count++) {
          next = this.step({ next: [after, this.compile(node.part, next)] });
        }
        for (let count = 0; count < node.min; count++) next = this.compile(node.part, next);
        return next;
      }
    }
  }

  private remember(state: State, code: number): State | true {
    if (this.remembered++ > MAX_REMEMBERED) this.forget();
    const next = this.advance(state, String.fromCodePoint(code));
    if (code < ASCII_SIZE) state.ascii[code] = next;
    else state.others.set(code, next);
    return next;
  }

  /** `character` is empty at the end of the text. */
  private advance(state: State, character: string): State | true {
    const around = state.before + character;
    // A match may start anywhere. The loop also visits what it adds.
    const reached = new Set([this.first, ...state.steps]);
    const passed: Step[] = [];
    for (const step of reached) {
      if (step.character) {
        if (matchesAt(step.character, character, 0)) passed.push(...step.next);
      } else if (!step.assertion || matchesAt(step.assertion, around, state.before.length)) {
        for (const next of step.next) reached.add(next);
      }
    }
    return reached.has(this.last) || this.stateOf(passed, this.standInFor(character));
  }

  private standInFor(character: string): string {
    if (matchesAt(this.expression('\\w'), character, 0)) return 'a';
    return /[\n\r\u2028\u2029]/.test(character) ? '\n' : ' ';
  }

  private stateOf(passed: readonly Step[], before: string): State {
    const steps = [...new Set(passed)].sort((a, b) => a.id - b.id);
    const key = before + steps.map((step) => step.id).join();
    const known = this.states.get(key);
    if (known) return known;
    const ascii = new Array<undefined>(ASCII_SIZE).fill(undefined);
    const state: State = { steps, before, ascii, others: new Map(), matchesAtEnd: undefined };
    this.states.set(key, state);
    this.remembered += steps.length + ASCII_SIZE / 8;
    return state;
  }

  /** Some patterns have very many states, and a text may have very many characters. */
  private forget(): void {
    for (const state of this.states.values()) {
      state.ascii.fill(undefined);
      state.others.clear();
    }
    this.states.clear();
    this.remembered = 0;
    this.start = this.stateOf([], '');
  }
}

function matchesAt(expression: RegExp, text: string, index: number): boolean {
  expression.lastIndex = index;
  return expression.test(text);
}
