import { wireValue } from '../../idl/analysis/evaluate.js';
import type { Enum, EnumMember, StringEnum, StringEnumMember } from '../../idl/model.js';
import type { JsonObject } from './json.js';
import { code, deprecationNote, paragraphs, prose } from './markdown.js';

export function enumSchema(declaration: Enum, asString: boolean): JsonObject {
  const { members } = declaration;
  const labels = members.map(({ name, value }) =>
    asString ? code(name) : `${code(String(value))} (${code(name)})`,
  );
  return schemaOf(
    declaration,
    members.map((member) => wireValue(member, asString)),
    labels,
    asString,
  );
}

export function stringEnumSchema(declaration: StringEnum): JsonObject {
  const texts = declaration.members.map(({ text }) => text);
  return schemaOf(
    declaration,
    texts,
    texts.map((text) => code(JSON.stringify(text))),
    true,
  );
}

function schemaOf(
  { doc, members }: Enum | StringEnum,
  values: unknown[],
  labels: string[],
  isText: boolean,
): JsonObject {
  const notes = members.map(noteOn);
  const list = labels.map((label, index) =>
    notes[index] ? `- ${label}: ${notes[index]}` : `- ${label}`,
  );
  const hasNotes = notes.some(Boolean);
  return {
    description: paragraphs(prose(doc), (hasNotes || !isText) && list.join('\n')),
    type: isText ? 'string' : 'integer',
    // Validators reject an empty `enum` as an invalid schema.
    ...(values.length > 0 ? { enum: values } : { not: {} }),
    'x-enum-varnames': members.map((member) => member.name),
    'x-enum-descriptions': hasNotes ? notes : undefined,
  };
}

function noteOn(member: EnumMember | StringEnumMember): string {
  const deprecation = member.deprecated === '' ? 'Deprecated.' : deprecationNote(member);
  const texts = new Set([prose(member.description), prose(member.doc), deprecation]);
  return [...texts].filter(Boolean).join(' ').replace(/\s+/g, ' ');
}
