// Pairs the members of two unions, or of a union and the one type that it stands in for.
import type { Field, Type, Union } from '../../idl/model.js';
import { jsonKindsOf, typeName } from '../../idl/types.js';
import { quoted, type Side } from './changes.js';
import { pairUp, type Pairing } from './pairing.js';
import { judgeTexts, unnamed, wireKind, type Verdict } from './wire-types.js';

export function isUntagged(type: Type): boolean {
  return type.kind === 'union' && type.declaration.tag === undefined;
}

export function tagOf(type: Type): string | undefined {
  return type.kind === 'union' ? type.declaration.tag : undefined;
}

/** The types that a value may have. A tagged union counts as one, unless `opensTags` says otherwise. */
export function alternativesOf(type: Type, opensTags = false): Type[] {
  if (type.kind !== 'union' || !(opensTags || isUntagged(type))) return [type];
  return type.declaration.fields.flatMap((field) => alternativesOf(field.type, opensTags));
}

export function pairAlternatives(old: readonly Type[], now: readonly Type[]): Pairing<Type> {
  const keysOf = (type: Type): string | undefined =>
    type.kind === 'struct'
      ? type.declaration.fields
          .map(({ jsonName }) => quoted(jsonName))
          .sort()
          .join()
      : undefined;
  const kindsOf = (type: Type): string => jsonKindsOf(type).join();
  const bare = (type: Type): string => typeName(unnamed(type));
  return pairUp(old, now, [typeName, bare, keysOf, wireKind, kindsOf]);
}

/** For an alternative that only the writer has. One of the reader's others may still take all its values. */
export function judgeUnknown(written: Type, read: readonly Type[], side: Side): Verdict {
  const takesAll = (reader: Type): boolean => {
    if (side === 'request' && reader.named?.rule) return false;
    if (reader.kind === 'any' || (reader.kind === 'float' && written.kind === 'int')) return true;
    return (
      reader.kind === 'string' &&
      (written.kind === 'string' || judgeTexts(written, reader, 'request', undefined) === 'fits')
    );
  };
  return read.some(takesAll) ? 'fits' : 'overflows';
}

/** For an alternative that only the reader has. A server may take old values of its JSON kind for it. */
export function judgeUnused(read: Type, written: readonly Type[], side: Side): Verdict {
  const kinds = new Set(written.flatMap(jsonKindsOf));
  return side === 'request' && jsonKindsOf(read).some((kind) => kinds.has(kind))
    ? 'ambiguous'
    : 'fits';
}

/** Whether a type that is no tagged union always writes a tag that the union reads as `member`. */
export function writesTagOf(written: Type, union: Union, member: Type): boolean {
  const fields = written.kind === 'struct' ? written.declaration.fields : [];
  const tagField: Field | undefined = fields.find(({ jsonName }) => jsonName === union.tag);
  if (
    tagField?.type.kind !== 'stringEnum' ||
    tagField.whenAbsent !== 'refuse' ||
    tagField.isNullable
  ) {
    return false;
  }
  const tags = union.members.find(({ field }) => field.type === member)?.tags ?? [];
  return tagField.type.declaration.members.every(({ text }) => tags.includes(text));
}
