import { wireValue } from '../../idl/analysis/evaluate.js';
import type { Enum } from '../../idl/model.js';
import type { JsonObject } from './json.js';
import { code, deprecationNote, paragraphs, prose } from './markdown.js';

export function enumSchema({ doc, members }: Enum, asString: boolean): JsonObject {
  const notes = members.map((member) => {
    const deprecation = member.deprecated === '' ? 'Deprecated.' : deprecationNote(member);
    const texts = new Set([prose(member.description), prose(member.doc), deprecation]);
    return [...texts].filter(Boolean).join(' ').replace(/\s+/g, ' ');
  });
  const list = members.map(({ name, value }, index) => {
    const label = asString ? code(name) : `${code(String(value))} (${code(name)})`;
    return notes[index] ? `- ${label}: ${notes[index]}` : `- ${label}`;
  });
  const hasNotes = notes.some(Boolean);
  return {
    description: paragraphs(prose(doc), (hasNotes || !asString) && list.join('\n')),
    type: asString ? 'string' : 'integer',
    enum: members.map((member) => wireValue(member, asString)),
    'x-enum-varnames': members.map((member) => member.name),
    'x-enum-descriptions': hasNotes ? notes : undefined,
  };
}
