// OpenAPI has one response for each status, however many errors share it.
import { groupBy } from '../../../base/group-by.js';
import type { DeclaredError } from '../../idl/model.js';
import { anyOf } from './combine.js';
import { jsonText, unlessEmpty, type JsonObject } from './json.js';
import { code, paragraphs } from './markdown.js';
import type { Media } from './payloads.js';

/** One way to fail, as a response of its own. */
export interface Failure {
  readonly error?: DeclaredError;
  readonly description: string;
  readonly headers?: Record<string, JsonObject> | undefined;
  readonly content: Record<string, Media> | undefined;
}

export function merged(failures: readonly Failure[], hasContent: boolean): JsonObject {
  const descriptions = failures.map(({ error, description, content }) => {
    if (failures.length === 1 || !error) return description;
    return `${code(error.name)}${content ? '' : ', with no body'}: ${description}`;
  });
  return {
    description: paragraphs(...descriptions),
    headers: unlessEmpty(mergedHeaders(failures)),
    content: hasContent ? unlessEmpty(mergedContent(failures)) : undefined,
  };
}

function mergedHeaders(failures: readonly Failure[]): JsonObject {
  const all = failures.flatMap(({ headers = {} }) => Object.entries(headers));
  const entries = [...groupBy(all, ([name]) => name.toLowerCase()).values()].map((alike) => {
    const [name, first] = alike[0] as [string, JsonObject];
    const headers = alike.map(([, header]) => header);
    const isRequired = headers.filter((header) => header.required).length === failures.length;
    const schema = anyOfDistinct(headers.map((header) => header.schema as JsonObject));
    return [name, { ...first, required: isRequired || undefined, schema }] as const;
  });
  return Object.fromEntries(entries);
}

function mergedContent(failures: readonly Failure[]): JsonObject {
  const all = failures.flatMap(({ error, content = {} }) =>
    Object.entries(content).map(([mediaType, media]) => ({ mediaType, error, ...media })),
  );
  const entries = [...groupBy(all, ({ mediaType }) => mediaType)].map(([mediaType, alike]) => {
    const schemas = alike.map(({ schema }) => schema);
    const mapping = new Map(alike.map(({ error, schema }) => [error?.problemType, schema.$ref]));
    const isTagged = alike.length > 1 && mapping.size === alike.length && !mapping.has(undefined);
    const discriminator = isTagged && {
      propertyName: 'type',
      mapping: Object.fromEntries(mapping) as JsonObject,
    };
    const schema = discriminator ? { oneOf: schemas, discriminator } : anyOfDistinct(schemas);
    return [mediaType, { schema, example: alike[0]?.example }] as const;
  });
  return Object.fromEntries(entries);
}

function anyOfDistinct(schemas: readonly JsonObject[]): JsonObject {
  const distinct = [...new Map(schemas.map((schema) => [jsonText(schema), schema])).values()];
  return distinct.length > 1 ? anyOf(distinct) : (distinct[0] ?? {});
}
