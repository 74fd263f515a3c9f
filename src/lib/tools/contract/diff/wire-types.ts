// Types as the wire sees them.
import { isTighter, limitsOf } from '../../idl/analysis/ranges.js';
import type { IntType, Rule, Type } from '../../idl/model.js';
import { INT, leafOf, typeName, withoutName } from '../../idl/types.js';
import { valuesAllowedBy } from './rules.js';
import type { Level, Report, Side } from './changes.js';

/**
 * Whether all that is written `fits` what its reader takes, or is of an `other` kind. It is `ambiguous`
 * if it fits, but may be read as another member of a union.
 */
export type Verdict = (typeof VERDICTS)[number];

const VERDICTS = ['same', 'fits', 'ambiguous', 'overflows', 'other'] as const;
const NARROW_TEXTS = ['date', 'datetime', 'stringEnum'];

export function worstOf(...verdicts: Verdict[]): Verdict {
  return VERDICTS.findLast((verdict) => verdicts.includes(verdict)) ?? 'same';
}

export function levelOf(verdict: Verdict): Level {
  if (verdict === 'ambiguous') return 'warning';
  return verdict === 'same' || verdict === 'fits' ? 'safe' : 'breaking';
}

/** Of two kinds of text, where one is a date or a string enum. `rule` is that of the old request. */
export function judgeTexts(old: Type, now: Type, side: Side, rule: Rule | undefined): Verdict {
  if (![old, now].some(({ kind }) => NARROW_TEXTS.includes(kind))) return 'other';
  const [writer, reader] = side === 'request' ? [old, now] : [now, old];
  const known = textsOf(reader);
  if (reader.kind === 'string') return isText(writer) ? 'fits' : 'other';
  if (!known) return writer.kind === 'string' && isText(reader) ? 'overflows' : 'other';
  if (!isText(writer)) return 'other';
  // A client passes an unknown value through.
  if (side === 'response') return 'fits';
  const written = textsOf(writer) ?? valuesAllowedBy(rule);
  return written?.every((text) => known.includes(text as string)) ? 'fits' : 'overflows';
}

function isText(type: Type): boolean {
  return type.kind === 'string' || NARROW_TEXTS.includes(type.kind) || textsOf(type) !== undefined;
}

function textsOf(type: Type): string[] | undefined {
  if (type.kind === 'stringEnum') return type.declaration.members.map(({ text }) => text);
  return type.kind === 'enum' && type.asString
    ? type.declaration.members.map(({ name }) => name)
    : undefined;
}

/** Only a server checks that the items of a set differ. */
export function judgeSets(old: Type, now: Type, side: Side): Verdict {
  const [wasSet, isSet] = [old, now].map((type) => type.kind === 'list' && type.isSet === true);
  if (wasSet === isSet) return 'same';
  return isSet && side === 'request' ? 'overflows' : 'fits';
}

/** The type with what each named type in it stands for. */
export function unnamed(type: Type): Type {
  const base = withoutName(type);
  return 'item' in base ? { ...base, item: unnamed(base.item) } : base;
}

/** `rule` is that of the side that writes, which may never have used its type's whole range. */
export function judgeInts(old: IntType, now: IntType, side: Side, rule: Rule | undefined): Verdict {
  if (old.min === now.min && old.max === now.max) return 'same';
  const written = limitsOf(side === 'request' ? old : now, rule).value;
  const read = limitsOf(side === 'request' ? now : old, undefined).value;
  const overflows =
    isTighter('min', read.min, written.min) || isTighter('max', read.max, written.max);
  return overflows ? 'overflows' : 'fits';
}

/** Equal for types whose values look alike at their top level. */
export function wireKind(type: Type): string {
  if (type.kind === 'enum') return `enum ${type.asString}`;
  if (type.kind === 'oneof') return `oneof ${type.declaration.tag}`;
  if (type.kind === 'union') return `union ${JSON.stringify(type.declaration.tag)}`;
  return type.kind === 'map' ? `map ${type.key}` : type.kind;
}

export function reportTypeChange(old: Type, now: Type, verdict: Verdict, report: Report): void {
  if (verdict === 'same') return;
  const message = `the type changed from ${wireName(old)} to ${wireName(now)}`;
  report(levelOf(verdict), 'type-changed', message);
}

/** The type's name, and what its annotations or its declaration add on the wire. */
function wireName(type: Type): string {
  const leaf = leafOf(type);
  const name = typeName(unnamed(type));
  if (leaf.kind === 'enum') return `${name} (by ${leaf.asString ? 'name' : 'number'})`;
  if (leaf.kind === 'oneof') return `${name} (a oneof tagged ${leaf.declaration.tag})`;
  if (leaf.kind === 'union') {
    const { tag } = leaf.declaration;
    return `${name} (${tag === undefined ? 'an untagged union' : `a union tagged ${tag}`})`;
  }
  const isSized = leaf.kind === 'int' && (leaf.min !== INT.min || leaf.max !== INT.max);
  return isSized ? `${name} (${leaf.min} to ${leaf.max})` : name;
}
