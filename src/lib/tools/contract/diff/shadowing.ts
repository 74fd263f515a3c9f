import { splitSegment } from '../../../wire/texts.js';
import { rejects } from '../../idl/analysis/evaluate.js';
import type { Parameter, Rpc, Segment, Type } from '../../idl/model.js';
import { parametersIn } from '../../idl/paths.js';
import { readSegment } from './read-segment.js';

const PRECEDENCE: Segment['kind'][] = ['static', 'mixed', 'parameter', 'rest'];

/** Whether a new route wins some URLs that the old rpc took, as `/a/new` does from `/a/{id}`. */
export function shadows(added: Rpc, old: Rpc): boolean {
  if (added.method !== old.method) return false;
  let wins: boolean | undefined;
  for (const [index, theirs] of old.segments.entries()) {
    const ours = added.segments[index];
    if (!ours) return false;
    wins ??= precedes(ours, theirs);
    if (ours.kind === 'rest' || theirs.kind === 'rest') return wins === true;
    if (ours.kind !== 'parameter' && !overlaps(ours, theirs, old)) return false;
  }
  return wins === true && added.segments.length === old.segments.length;
}

/** `undefined` where the two are alike, so that a later segment decides. */
function precedes(ours: Segment, theirs: Segment): boolean | undefined {
  const lead = PRECEDENCE.indexOf(theirs.kind) - PRECEDENCE.indexOf(ours.kind);
  if (lead !== 0) return lead > 0;
  if (ours.kind !== 'mixed' || filled(ours, '/') === filled(theirs, '/')) return undefined;
  return filled(ours, '').length >= filled(theirs, '').length;
}

/** Looks for a text that both take, among those made from the two segments' own text. */
function overlaps(ours: Segment, theirs: Segment, old: Rpc): boolean {
  const names = (old.request?.parameters ?? []).flatMap(({ encoding }) => textsFor(encoding.type));
  const candidates = ['1', 'a', 'true', ...names].flatMap((value) => [
    filled(ours, value),
    filled(theirs, value),
    filled(ours, filled(theirs, value)),
    filled(theirs, filled(ours, value)),
  ]);
  return candidates.some((text) => valuesIn(ours, text) && takes(old, theirs, text));
}

/** Some texts that a parameter of this type takes, where a letter or a digit will not do. */
function textsFor(type: Type): string[] {
  if (type.kind === 'enum') return type.declaration.members.map(({ name }) => name);
  if (type.kind === 'stringEnum') return type.declaration.members.map(({ text }) => text);
  if (type.kind === 'union') {
    return type.declaration.fields.flatMap((field) => textsFor(field.type));
  }
  if (type.kind === 'date') return ['2026-02-28'];
  return type.kind === 'datetime' ? ['2026-02-28T10:00:00.000Z'] : [];
}

function filled(segment: Segment, value: string): string {
  const parts = segment.parts ?? [segment];
  return parts.map(({ kind, text }) => (kind === 'static' ? text : value)).join('');
}

/** The text of each parameter by its name, or `undefined` if the segment does not match. */
function valuesIn(segment: Segment, text: string): Map<string, string> | undefined {
  if (segment.kind === 'static') return segment.text === text ? new Map() : undefined;
  const values = splitSegment(filled(segment, '/').split('/'), text);
  const names = parametersIn([segment]).map((part) => part.text);
  return values && new Map(names.map((name, index) => [name, values[index] ?? '']));
}

function takes({ request }: Rpc, segment: Segment, text: string): boolean {
  const values = valuesIn(segment, text);
  const inPath = request?.parameters.filter((each) => each.in === 'path') ?? [];
  const isTaken = (parameter: Parameter): boolean => {
    const value = values?.get(parameter.name);
    return value === undefined || accepts(parameter, value);
  };
  return values !== undefined && inPath.every(isTaken);
}

function accepts({ field, encoding }: Parameter, text: string): boolean {
  const { type, separator } = encoding;
  const items = (separator ? text.split(separator) : [text]).map((each) => readSegment(type, each));
  return !items.includes(undefined) && !rejects(field, separator ? items : items[0]);
}
