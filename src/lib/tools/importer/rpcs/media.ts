// Chooses among the media types of a body. An rpc has one kind of body in each direction.
import { isJsonType, JSON_TYPE } from '../../idl/check/media-types.js';
import type { Content } from '../document/operations.js';
import { quoted } from '../findings.js';
import { patternLiteral } from '../output/syntax.js';
import { assertionsOf } from '../schemas/keywords.js';
import { formatOf, noteOf, numbersOf, type Schema } from '../schemas/schema.js';
import { placeOf, type Context, type Site, type Use } from '../types/context.js';

const MEDIA_TYPE = /^(\*\/\*|[\w.+-]+\/(\*|[\w!#$&^.+-]+))$/;
/** Any but those that say how the text is encoded, or that the sender chooses. */
const MEDIA_PARAMETER = /;\s*(?!charset\b|boundary\b)[^\s;]/i;
const FORMS = new Map<string, Kind>([
  ['application/x-www-form-urlencoded', 'form'],
  ['multipart/form-data', 'multipart'],
]);

type Kind = 'json' | 'form' | 'multipart' | 'events' | 'text' | 'file';

export interface Media {
  readonly kind: Kind;
  readonly content: Content;
  readonly schema: Schema;
  /** For the annotation `media`, unless they are the default. */
  readonly types: string | undefined;
}

export function isForm(media: Media | undefined): boolean {
  return media?.kind === 'form' || media?.kind === 'multipart';
}

export function isBinary({ schemas }: Context, written: Schema): boolean {
  const schema = schemas.sole(written);
  const isEncoded = formatOf(schema) === 'byte';
  const isMarked = schema.nodes.some(
    (node) =>
      node.text('type') === 'file' || (node.has('contentMediaType') && !node.has('contentSchema')),
  );
  return (
    formatOf(schema) === 'binary' ||
    noteOf(schema, 'contentEncoding')?.scalar === 'binary' ||
    (isMarked && !isEncoded)
  );
}

function kindOf(context: Context, { mediaType }: Content, schema: Schema, site: Site): Kind {
  const kinds = context.schemas.kindsOf(schema).join();
  const isUntyped = schema.key === '';
  if (isBinary(context, schema)) return 'file';
  if (
    isJsonType(mediaType) ||
    (mediaType.includes('*') && !mediaType.startsWith('text/') && !isUntyped)
  ) {
    return 'json';
  }
  const form = site.side === 'request' && !isUntyped ? FORMS.get(mediaType) : undefined;
  if (form && kinds.includes('object')) return form;
  if (mediaType === 'text/event-stream' && site.side === 'response') {
    return context.document.isOwn || (kinds !== 'string' && !isUntyped) ? 'events' : 'file';
  }
  const isText =
    mediaType.startsWith('text/') || (kinds === 'string' && /xml|yaml|sdp|jwt/.test(mediaType));
  return isText || (kinds === 'string' && context.document.isOwn) ? 'text' : 'file';
}

export function chooseMedia(
  context: Context,
  contents: readonly Content[],
  site: Site,
): Media | undefined {
  const all = contents.map((content) => {
    const schema = context.schemas.of(content.schema ? [content.schema] : []);
    const kind =
      (content.fields && FORMS.get(content.mediaType)) ?? kindOf(context, content, schema, site);
    return { content, schema, kind };
  });
  const download =
    site.side === 'response' && all[0] && isBinary(context, all[0].schema) ? all[0] : undefined;
  const chosen =
    download ??
    all.find(
      ({ kind, content }) =>
        kind === 'multipart' || (kind === 'json' && content.mediaType === JSON_TYPE),
    ) ??
    all.find(({ kind }) => kind === 'json' || kind === 'form') ??
    all[0];
  if (!chosen) return undefined;

  const { kind, schema } = chosen;
  const isRaw = kind === 'file' || kind === 'text';
  const isKept = (other: (typeof all)[number]): boolean => {
    const { mediaType } = other.content;
    if (mediaType === chosen.content.mediaType || (isRaw && other.kind === kind)) return true;
    return (
      kind === 'json' &&
      site.side === 'response' &&
      other.kind === kind &&
      other.schema.key === schema.key
    );
  };
  for (const { content } of all.filter((other) => !isKept(other))) {
    context.lose(
      site,
      content.node,
      `the media type ${quoted(content.mediaType)} is left out, and only ${quoted(chosen.content.mediaType)} is used for this body`,
    );
  }
  const kept = all.filter(isKept);
  if (isRaw) for (const each of kept) loseRawSchema(context, each.schema, kind, site);
  const types = new Set(kept.map(({ content }) => checkedType(context, content, site)));
  const listed = [...types].filter((type) => kind !== 'json' || isJsonType(type)).join(', ');
  const isDefault = listed === '' || listed === (kind === 'json' ? JSON_TYPE : undefined);
  const media = { ...chosen, types: isDefault ? undefined : listed };
  if (kind !== 'text' || new Set(kept.map((each) => limitsOf(each.schema))).size === 1) {
    return media;
  }
  context.lose(
    site,
    chosen.content.node,
    'the text media types have different schemas, so the body is imported as a string with no checks',
  );
  return { ...media, schema: context.schemas.of([]) };
}

/** Equal for schemas that ask the same of a text. */
function limitsOf({ parts }: Schema): string {
  const limits = parts.flatMap((part) =>
    assertionsOf(part).map((keyword) => `${keyword} ${JSON.stringify(part.get(keyword)?.plain)}`),
  );
  return limits
    .filter((limit) => limit !== 'type "string"')
    .sort()
    .join();
}

export function isMediaType(text: string): boolean {
  return MEDIA_TYPE.test(text);
}

function checkedType(
  context: Context,
  { mediaType, writtenType, node }: Content,
  site: Site,
): string {
  if (MEDIA_PARAMETER.test(writtenType)) {
    context.lose(
      site,
      node,
      `the media type ${quoted(writtenType)} is imported without its parameters`,
    );
  }
  if (MEDIA_TYPE.test(mediaType)) return mediaType;
  context.lose(
    site,
    node,
    `${quoted(mediaType)} is not a valid media type, so every media type is accepted`,
  );
  return '*/*';
}

function loseRawSchema(context: Context, schema: Schema, kind: Kind, site: Site): void {
  const isString = context.schemas.kindsOf(schema).join() === 'string';
  const keywords = schema.parts.flatMap(assertionsOf);
  const isFree =
    schema.choices.length === 0 &&
    keywords.every((keyword) => ['type', 'format', 'contentEncoding'].includes(keyword));
  if (schema.key === '' || (isFree && (isString || isBinary(context, schema)))) return;
  if (kind === 'text' && (isPlainString(context, schema) || scalarPattern(schema))) return;
  context.lose(
    site,
    placeOf(schema, site),
    'this body is not JSON, so it is not checked against its schema',
  );
}

/** Whether raw text can have the schema's own type, with its rules. */
function isPlainString({ schemas }: Context, schema: Schema): boolean {
  const isListed = schema.parts.some((part) => part.has('enum') || part.has('const'));
  const isOtherType = /^(date|date-time|byte)$/.test(formatOf(schema) ?? '');
  return (
    schemas.kindsOf(schema).join() === 'string' &&
    schema.choices.length === 0 &&
    !isListed &&
    !isOtherType
  );
}

/** What raw text must match to be a value of a boolean or integer schema that has no other limits. */
function scalarPattern(schema: Schema): string | undefined {
  const limits = schema.parts
    .flatMap(assertionsOf)
    .filter((keyword) => keyword !== 'type' && keyword !== 'format');
  const [kind, other] = schema.kinds;
  if (other || schema.choices.length > 0 || formatOf(schema) === 'int32') return undefined;
  if (kind === 'boolean' && limits.length === 0) return '^(true|false)$';
  if (kind !== 'integer') return undefined;
  if (limits.length === 0) return '^-?[0-9]+$';
  return limits.join() === 'minimum' && numbersOf(schema, 'minimum')[0] === 0
    ? '^[0-9]+$'
    : undefined;
}

/** The type of a body that is not a form. */
export function bodyUse(context: Context, { kind, schema }: Media, site: Site): Use {
  if (kind === 'file') return { type: 'file' };
  if (kind !== 'text') return context.use(schema, site);
  if (isPlainString(context, schema)) return { ...context.use(schema, site), isNullable: false };
  const pattern = scalarPattern(schema);
  return {
    type: 'string',
    annotations: { validate: pattern && `regexp($, ${patternLiteral(pattern)})` },
  };
}
