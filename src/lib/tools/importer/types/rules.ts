// Keywords as the parts of a rule.
import { LIMITS } from '../../idl/limits.js';
import { portablePattern } from '../../idl/analysis/portable-pattern.js';
import { withinTime } from '../../idl/samples/time-limit.js';
import type { Node, Scalar } from '../document/node.js';
import { quoted } from '../findings.js';
import { numberLiteral, patternLiteral, ruleLiteral } from '../output/syntax.js';
import { valuesOf } from '../schemas/keywords.js';
import type { Schema } from '../schemas/schema.js';
import type { Bound, Size } from '../schemas/values.js';
import { placeOf, type Context, type Site } from './context.js';

type Value = Exclude<Scalar, null>;

const PATTERN_SECONDS = 0.5;

export interface Check<Checked = Value> {
  readonly text: string;
  readonly passes: (value: Checked) => boolean;
}

/** The checks as one rule. Those that would make it too long are lost. */
export function ruleOf(
  context: Context,
  checks: readonly { text: string }[],
  schema: Schema,
  site: Site,
): string | undefined {
  let rule = '';
  for (const { text } of checks) {
    const part =
      checks.length > 1 && text.startsWith('$ == ') && text.includes(' || ') ? `(${text})` : text;
    const longer = rule === '' ? part : `${rule} && ${part}`;
    if (longer.length <= LIMITS.ruleLength) rule = longer;
    else {
      context.lose(
        site,
        placeOf(schema, site),
        'a constraint of this schema is too long for an IDL rule, so it is not checked',
      );
    }
  }
  return rule || undefined;
}

export function sizeChecks({ min, max }: Size): Check<number>[] {
  if (min === max) {
    return [{ text: `len($) == ${numberLiteral(min)}`, passes: (size) => size === min }];
  }
  const checks: Check<number>[] = [];
  if (min > 0) {
    checks.push({ text: `len($) >= ${numberLiteral(min)}`, passes: (size) => size >= min });
  }
  if (max < Number.MAX_SAFE_INTEGER) {
    checks.push({ text: `len($) <= ${numberLiteral(max)}`, passes: (size) => size <= max });
  }
  return checks;
}

export function boundCheck({ value: limit, isExclusive }: Bound, operator: '<' | '>'): Check {
  return {
    text: `$ ${operator}${isExclusive ? '' : '='} ${numberLiteral(limit)}`,
    passes: (value) =>
      value === limit ? !isExclusive : Number(value) < limit === (operator === '<'),
  };
}

export function amongCheck(values: readonly Value[]): Check {
  const text = values.map((value) => `$ == ${ruleLiteral(value)}`).join(' || ');
  return { text: text || 'false', passes: (value) => values.includes(value) };
}

/** The scalars of a `not` that only lists values. */
export function excludedBy(part: Node): Value[] | undefined {
  const not = part.get('not');
  const values = not?.members?.size === 1 ? valuesOf(not)?.map(({ scalar }) => scalar) : undefined;
  return values?.every((value) => value != null) ? values : undefined;
}

export function exclusionChecks({ parts }: Schema, isOfType: (value: Value) => boolean): Check[] {
  return parts
    .flatMap((part) => excludedBy(part) ?? [])
    .filter(isOfType)
    .map((excluded) => ({
      text: `$ != ${ruleLiteral(excluded)}`,
      passes: (value) => value !== excluded,
    }));
}

export function patternCheck(context: Context, node: Node, site: Site): Check | undefined {
  const written = node.asText ?? '';
  try {
    const { source, flags } = portablePattern(written);
    const pattern = new RegExp(source, `u${flags}`);
    const passes = (value: Value): boolean =>
      withinTime(PATTERN_SECONDS, () => pattern.test(String(value))) === true;
    return { text: `regexp($, ${patternLiteral(written)})`, passes };
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    return context.lose(
      site,
      node,
      `the pattern ${quoted(written)} is not valid in JavaScript, so it is not checked`,
    );
  }
}
