// The headers and the content of a response or an error.
import { own } from '../../../wire/objects.js';
import { isAlwaysSent } from '../../idl/analysis/absence.js';
import type { Body, Parameter, Payload } from '../../idl/model.js';
import { BINARY } from './fixed-schemas.js';
import { unlessEmpty, type JsonObject } from './json.js';
import { paragraphs } from './markdown.js';
import type { Schemas } from './schemas.js';
import { joinedText } from './styles.js';

const DISPOSITION = 'Content-Disposition';

export interface Media {
  readonly schema: JsonObject;
  readonly example?: unknown;
}

/** The header that names a raw file, unless a field travels in it. */
export function dispositionOf(
  body: Body | undefined,
  parameters: readonly Parameter[],
): Record<string, JsonObject> {
  const isTaken = parameters.some(
    (each) => each.in === 'header' && each.name.toLowerCase() === DISPOSITION.toLowerCase(),
  );
  if (body?.kind !== 'file' || isTaken) return {};
  const description = 'The name of the file, if it has one: `attachment; filename="a.txt"`.';
  return { [DISPOSITION]: { description, schema: { type: 'string' } } };
}

export function headersOf(
  { headers, body }: Payload,
  schemas: Schemas,
): Record<string, JsonObject> | undefined {
  const entries = headers.map((header) => [header.name, headerOf(header, schemas)] as const);
  return unlessEmpty({ ...Object.fromEntries(entries), ...dispositionOf(body, headers) });
}

function headerOf(header: Parameter, schemas: Schemas): JsonObject {
  const { description, deprecated, ...schema } = schemas.ofField(
    { ...header.field, writesNull: false },
    'response',
  );
  const isRepeated = header.encoding.isList && !header.encoding.separator;
  const asText = isRepeated ? 'It is sent once for each item.' : joinedText(header);
  return {
    description: paragraphs(description as string | undefined, asText),
    required: isAlwaysSent(header) || undefined,
    deprecated,
    schema: asText ? { type: 'string' } : schema,
  };
}

/** A `(body)` field that is absent leaves the response without content. */
export function absenceNote({ body }: Payload): string | undefined {
  return body?.field?.whenAbsent === 'stay' ? 'It may have no body.' : undefined;
}

export function mediaOf({ type }: Payload, body: Body, seed: string, schemas: Schemas): Media {
  if (body.kind === 'file') return { schema: BINARY };
  const whole = schemas.examples.of(type ?? body.type, seed, 'response');
  return { schema: schemas.ofResponseBody(body), example: partIn(body, whole) };
}

/** What the body holds of a whole value. */
export function partIn({ type, field, fields }: Body, whole: unknown): unknown {
  if (whole === undefined) return undefined;
  if (field) return own(whole as JsonObject, field.jsonName);
  if (!fields) return whole;
  const all = type.kind === 'struct' ? type.declaration.fields : [];
  const isLeft = (key: string): boolean => {
    const holder = all.find((each) => each.jsonName === key && !each.isExtra);
    return fields.some((each) => each.jsonName === key || (each.isExtra && !holder));
  };
  return Object.fromEntries(Object.entries(whole as JsonObject).filter(([key]) => isLeft(key)));
}

export function contentOf({ mediaTypes }: Body, media: Media): Record<string, Media> {
  return Object.fromEntries(mediaTypes.map((mediaType) => [mediaType, media]));
}
