// What a schema says to its readers, beside what it accepts.
import type { Annotated, Check, Declared, Described } from '../../idl/model.js';
import { allOf } from './combine.js';
import type { JsonObject } from './json.js';
import { code, deprecationNote, paragraphs, prose } from './markdown.js';

/** These formats are all that states a type or a rule, so `format="…"` cannot replace them. */
const CHECKED_FORMATS: unknown[] = ['date', 'date-time', 'email', 'uuid'];

export function noteOnChecks(checks: readonly Check[], subject = ''): string | undefined {
  const details = checks.map((check) => code(check.detail)).join(', ');
  return details ? `The server also checks${subject}: ${details}.` : undefined;
}

export function described(
  subject: Declared & Partial<Described & Annotated>,
  schema: JsonObject,
  { notes, fallback }: { notes?: string | undefined; fallback?: unknown } = {},
): JsonObject {
  const { title, format, example, doc, deprecated } = subject;
  return {
    title,
    description: paragraphs(prose(doc), notes, deprecationNote({ deprecated })),
    ...withFormat(schema, format),
    default: fallback,
    examples: example === undefined ? undefined : [example],
    deprecated: deprecated !== undefined || undefined,
  };
}

function withFormat(schema: JsonObject, format: string | undefined): JsonObject {
  if (format === undefined || format === schema.format) return schema;
  return CHECKED_FORMATS.includes(schema.format)
    ? allOf([schema, { format }])
    : { ...schema, format };
}
