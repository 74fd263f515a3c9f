// Whether a field's new rule rejects what its old one accepted.
import { fallbackValue } from '../../idl/analysis/absence.js';
import { plainValue, rejects, seenByRule, wireValue } from '../../idl/analysis/evaluate.js';
import { callsCustom, subexpressions } from '../../idl/analysis/expressions.js';
import { builtinOnSelf, isTighter, lengthOfFormats, limitsOf } from '../../idl/analysis/ranges.js';
import type { Limit, Limits } from '../../idl/analysis/ranges.js';
import type { Check, Expression, Field, Rule, Struct, Type } from '../../idl/model.js';
import { asBound } from '../../idl/analysis/bounds.js';
import { INT } from '../../idl/types.js';
import { asDateBound, isImplied } from './date-bounds.js';
import { asSafe, breaksIf, quoted, type Level, type Report, type Side } from './changes.js';

/** A range of this many integers is tried one by one. */
const FEW = 1000;
const ENDS = { min: 'minimum', max: 'maximum' };

/** The types of both fields are of one kind. */
export function compareRules(old: Field, now: Field, side: Side, report: Report): void {
  // No client checks the rules of a response.
  const judge = side === 'request' ? report : asSafe(report);
  const [before, after] = [limitsOf(old.type, old.rule), limitsOf(now.type, now.rule)];
  const choices = choicesOf(old, before);
  const rejected = choices?.find(
    (json) => accepts(old, json) && isValueOf(now.type, json) && !accepts(now, json),
  );
  if (signatureOf(old) !== signatureOf(now)) {
    compareBounds(before, after, judge, choices !== undefined && rejected === undefined);
  }

  const added = lacking(after.others, before.others);
  const dropped = lacking(before.others, after.others);
  // An enum that is sent by name may have other numbers now, which the same rule then sees.
  const isRenumbered = now.type.kind === 'enum' && rejected !== undefined;
  if (added.length === 0 && dropped.length === 0 && !isRenumbered) return;
  const change = describe(old, now);
  if (rejected !== undefined) {
    return judge('breaking', 'rule-changed', `${change}, which rejects ${quoted(rejected)}`);
  }
  const level = choices
    ? levelOfCustom(added)
    : levelOfAdded(
        added.filter((check) => !isImplied(check, before.others)),
        before,
      );
  const doubt = level === 'warning' ? ', and may reject more values' : '';
  judge(level, 'rule-changed', change + doubt);
}

/** The rule across a struct's fields. */
export function compareStructRules(old: Struct, now: Struct, side: Side, report: Report): void {
  const [before, after] = [old.rule?.checks ?? [], now.rule?.checks ?? []];
  const [added, dropped] = [lacking(after, before), lacking(before, after)];
  if (added.length === 0 && dropped.length === 0) return;
  const oldKeys = new Set(old.fields.map(({ jsonName }) => jsonName));
  const isNeverSent = (field: Field): boolean =>
    !oldKeys.has(field.jsonName) && field.whenAbsent === 'stay';
  const running = added.filter(({ needs }) => !needs.some(isNeverSent));
  if (side === 'response' || running.length === 0) {
    return report('safe', 'rule-changed', describe(old, now));
  }
  const isSure = ({ expression }: Check): boolean =>
    !callsCustom(expression) &&
    subexpressions(expression).every(
      (each) => !('field' in each) || oldKeys.has(each.field.jsonName),
    );
  if (dropped.length === 0 && running.some(isSure)) {
    return report('breaking', 'rule-changed', describe(old, now));
  }
  report('warning', 'rule-changed', `${describe(old, now)}, and may reject more values`);
}

/** The values that a rule lists, if it allows no others. */
export function valuesAllowedBy(rule: Rule | undefined): unknown[] | undefined {
  return rule?.checks.map((check) => valuesNamedBy(check.expression)).find(Boolean);
}

function compareBounds(before: Limits, after: Limits, report: Report, isHarmless: boolean): void {
  const used = { value: before.value, length: lengthOfFormats(before) };
  for (const subject of ['value', 'length'] as const) {
    for (const end of ['min', 'max'] as const) {
      const [from, to] = [before[subject][end], after[subject][end]];
      const isTightened = isTighter(end, to, from);
      if (!isTightened && !isTighter(end, from, to)) continue;
      const what = `${ENDS[end]}${subject === 'length' ? ' length' : ''}`;
      const verb = isTightened ? 'tightened' : 'loosened';
      const message = `the ${what} is ${verb} from ${limitText(from)} to ${limitText(to)}`;
      const rejectsMore = !isHarmless && isTighter(end, to, used[subject][end]);
      report(breaksIf(rejectsMore), 'bound-changed', message);
    }
  }
}

function limitText(limit: Limit | undefined): string {
  if (!limit || limit.value === INT.min || limit.value === INT.max) return 'none';
  return `${limit.value}${limit.exclusive ? ' (excluded)' : ''}`;
}

function describe({ rule: old }: Field | Struct, { rule: now }: Field | Struct): string {
  if (!old) return `the rule ${quoted(now?.text)} is new`;
  if (!now) return `the rule ${quoted(old.text)} is removed`;
  if (old.text === now.text) return `the rule ${quoted(now.text)} now refers to different values`;
  return `the rule changed from ${quoted(old.text)} to ${quoted(now.text)}`;
}

function levelOfCustom(added: readonly Check[]): Level {
  return added.some((check) => callsCustom(check.expression)) ? 'warning' : 'safe';
}

/** A format, a fixed part or a list of values surely narrows a field that had only bounds. */
function levelOfAdded(added: readonly Check[], before: Limits): Level {
  if (added.length === 0) return 'safe';
  const isBounded = before.others.every(({ expression }) => asDateBound(expression));
  if (isBounded && added.some(({ expression }) => asDateBound(expression))) return 'breaking';
  const narrows = ({ expression }: Check): boolean =>
    builtinOnSelf(expression) !== undefined || valuesNamedBy(expression) !== undefined;
  return before.others.length === 0 && added.some(narrows) ? 'breaking' : 'warning';
}

/** Every value that the field could take, as it is sent, if they are few enough to try. */
function choicesOf({ type }: Field, { value, others }: Limits): readonly unknown[] | undefined {
  if (type.kind === 'bool') return [true, false];
  if (type.kind === 'enum') return wireValuesOf(type);
  if (type.kind === 'stringEnum') return type.declaration.members.map(({ text }) => text);
  const named = others.map((check) => valuesNamedBy(check.expression)).find(Boolean);
  if (named || type.kind !== 'int') return named?.filter((json) => isValueOf(type, json));
  const min = Number(value.min?.value);
  const length = Number(value.max?.value) - min + 1;
  const isFew = length <= FEW && Number.isSafeInteger(min) && Number.isSafeInteger(min + length);
  return isFew ? Array.from({ length }, (_, index) => min + index) : undefined;
}

function wireValuesOf({ declaration, asString }: Type & { kind: 'enum' }): unknown[] {
  return declaration.members.map((member) => wireValue(member, asString));
}

/** The values of `$ == 'a' || $ == 'b'`, or of `OneOf`. */
function valuesNamedBy(check: Expression): unknown[] | undefined {
  if (check.kind === 'oneOf' && check.operands[0]?.kind === 'self') {
    return check.enum.members.map((member) => member.value);
  }
  if (check.kind === 'binary' && check.operator === '||') {
    const [left, right] = check.operands.map(valuesNamedBy);
    return left && right && [...left, ...right];
  }
  const bound = asBound(check);
  return bound?.subject === 'value' && bound.operator === '=='
    ? [plainValue(bound.limit)]
    : undefined;
}

/** A member that the enum has lost is reported with the enum, and not again with each rule. */
function isValueOf(type: Type, json: unknown): boolean {
  if (type.kind === 'int') return Number.isInteger(Number(json));
  if (type.kind === 'stringEnum') return type.declaration.members.some(({ text }) => text === json);
  return type.kind !== 'enum' || wireValuesOf(type).includes(json);
}

function accepts(field: Field, json: unknown): boolean {
  return !rejects(field, seenByRule(field.type, json));
}

function lacking(checks: readonly Check[], others: readonly Check[]): Check[] {
  const known = new Set(others.map((check) => meaningOf(check.expression)));
  return checks.filter((check) => !known.has(meaningOf(check.expression)));
}

function signatureOf({ rule }: Field): string {
  return (rule?.checks ?? []).map((check) => meaningOf(check.expression)).join();
}

/** The same for two checks that differ only in spaces, in names of constants, or in order. */
function meaningOf(expression: Expression): string {
  const operands = expression.operands.map(meaningOf);
  switch (expression.kind) {
    case 'value':
      return quoted(plainValue(expression.value));
    case 'binary': {
      const commutes = ['||', '&&', '==', '!='].includes(expression.operator);
      return `(${(commutes ? operands.sort() : operands).join(expression.operator)})`;
    }
    case 'oneOf': {
      const values = expression.enum.members.map((member) => member.value);
      return `oneOf[${values.sort().join()}](${operands.join()})`;
    }
    case 'regexp':
      return `/${expression.source}/${expression.flags}(${operands.join()})`;
    case 'field':
    case 'present': {
      const { field } = expression;
      return `${expression.kind} ${quoted(field.jsonName)} or ${quoted(fallbackValue(field))}`;
    }
    case 'self':
    case 'not':
    case 'negate':
    case 'builtin':
    case 'custom':
      return `${expression.kind} ${'name' in expression ? expression.name : ''}(${operands.join()})`;
  }
}
