import { plainValue } from '../analysis/evaluate.js';
import { limitsOf, type Range } from '../analysis/ranges.js';
import type { Described, Expression, Field, Type } from '../model.js';
import { subexpressions } from '../analysis/expressions.js';
import type { Random } from './random.js';

/** What a field suggests about its value. They only guide the search: the rule itself decides. */
export interface Hints {
  /** The field's name, in lower-case words. */
  readonly name: string;
  readonly value: Range;
  readonly length: Range;
  /** The calls that the rule always demands, and those that it has anywhere. */
  readonly demands: readonly Expression[];
  readonly mentions: readonly Expression[];
  /** Those that a file may have. */
  readonly mediaTypes: readonly string[];
  /** The header of a response that carries it, in lower case. */
  readonly header: string | undefined;
  /** Whether it is an item of a joined list, and so cannot hold a separator. */
  readonly isJoined: boolean;
  /** These two are the field's own, or else those of its named type. */
  readonly format: string | undefined;
  readonly example: unknown;
}

export function hintsOf(field: Field): Hints {
  const demands = field.rule?.checks.map((check) => check.expression) ?? [];
  const name = field.name.replace(/([a-z\d])([A-Z])/g, '$1 $2').replace(/[_.]+/g, ' ');
  const { value, length } = limitsOf(field.type, field.rule);
  const mentions = demands.flatMap(subexpressions);
  const header = field.responseHeader?.toLowerCase();
  const isJoined =
    field.type.kind === 'list' && (header !== undefined || field.style !== undefined);
  const { mediaTypes } = field;
  return {
    name: name.toLowerCase(),
    value,
    length,
    demands,
    mentions,
    mediaTypes,
    header,
    isJoined,
    ...descriptionOf(field, field.type),
  };
}

function descriptionOf(
  { format, example }: Partial<Described>,
  { named }: Type,
): Pick<Hints, 'format' | 'example'> {
  const inherited = named && descriptionOf(named, named.base);
  return { format: format ?? inherited?.format, example: example ?? inherited?.example };
}

/** For an item or a response, whose only rule is that of its named type. An item has the other hints of its `holder`. */
export function hintsFor(type: Type, holder: Partial<Hints>): Hints {
  const { value, length } = limitsOf(type, type.named?.rule);
  const demands = type.named?.rule?.checks.map((check) => check.expression) ?? [];
  const usual = { name: '', mediaTypes: [], header: undefined, isJoined: false };
  const mentions = demands.flatMap(subexpressions);
  return { ...usual, ...holder, value, length, demands, mentions, ...descriptionOf({}, type) };
}

/** The calls that one try sets out to pass: those demanded, and after the first, some others too. */
export function callsToMeet(
  { demands, mentions }: Hints,
  random: Random,
  tries: number,
): readonly Expression[] {
  return tries === 0 ? demands : [...demands, ...mentions.filter(() => random.int(0, 1))];
}

export function literalsIn(expressions: readonly Expression[]): unknown[] {
  return expressions.flatMap((each) => (each.kind === 'value' ? [plainValue(each.value)] : []));
}

/** The fixed second arguments of the calls of one built-in. */
export function argumentsOf(expressions: readonly Expression[], name: string): unknown[] {
  const calls = expressions.filter((each) => each.kind === 'builtin' && each.name === name);
  return literalsIn(calls.flatMap((call) => call.operands.slice(1)));
}

export function clamp(length: number, { min, max }: Range): number {
  return Math.max(Number(min?.value ?? 0), Math.min(length, Number(max?.value ?? Infinity)));
}
