import path from 'node:path';
import { formatPath } from '../../idl/paths.js';
import type { Response, Rpc, Segment } from '../../idl/model.js';
import { problemSchema } from './fixed-schemas.js';
import type { JsonObject } from './json.js';
import { deprecationNote, paragraphs, prose } from './markdown.js';
import { RequestWriter, type PathName } from './requests.js';
import type { Schemas } from './schemas.js';

const STREAM_NOTE =
  'A stream of server-sent events. The schema is that of the JSON in the `data` of each one. ' +
  'A failure after the start is an event named `error`, whose data is a problem.';

interface PathItem {
  /** Those of the first rpc on this path. */
  readonly segments: readonly Segment[];
  readonly operations: JsonObject;
}

/** OpenAPI allows a path only once, even with other names for its parameters. */
export function pathsOf(rpcs: readonly Rpc[], schemas: Schemas): JsonObject {
  const items = new Map<string, PathItem>();
  const paths = new Map<string, JsonObject>();
  for (const rpc of rpcs) {
    const shape = formatPath(rpc.segments, true);
    const item = items.get(shape) ?? { segments: freeSegments(rpc, paths), operations: {} };
    items.set(shape, item);
    paths.set(templateOf(item.segments), item.operations);
    item.operations[rpc.method.toLowerCase()] = operationOf(rpc, item.segments, schemas);
  }
  return Object.fromEntries(paths);
}

function templateOf(segments: readonly Segment[]): string {
  return formatPath(segments).replace(/\.\.\.\}$/, '}');
}

/** `/a/{b}` and `/a/{b...}` are two routes with one template, so the later gets another name. */
function freeSegments(rpc: Rpc, taken: ReadonlyMap<string, unknown>): readonly Segment[] {
  const last = rpc.segments.at(-1);
  if (!last || !taken.has(templateOf(rpc.segments))) return rpc.segments;
  return rpc.segments.with(-1, { ...last, text: `${last.text}_` });
}

function operationOf(rpc: Rpc, segments: readonly Segment[], schemas: Schemas): JsonObject {
  const request = rpc.request && new RequestWriter(schemas, rpc.request);
  const pathNames = new Map<string, PathName>();
  for (const [index, { kind, text }] of rpc.segments.entries()) {
    const name = segments[index]?.text ?? text;
    if (kind !== 'static') pathNames.set(text, { name, isRest: kind === 'rest' });
  }
  const [firstLine, ...moreLines] = rpc.doc.split('\n');
  const summary = rpc.summary ?? (moreLines.length === 0 ? firstLine : undefined);
  return {
    operationId: rpc.name,
    tags: [path.parse(rpc.location.path).name],
    summary: summary || undefined,
    description: paragraphs(rpc.doc !== summary && prose(rpc.doc), deprecationNote(rpc)),
    deprecated: rpc.deprecated !== undefined || undefined,
    security: request?.security(),
    parameters: request?.parameters(pathNames),
    requestBody: request?.body(),
    responses: responsesOf(rpc, schemas),
  };
}

function responsesOf(rpc: Rpc, schemas: Schemas): JsonObject {
  const schema = schemas.components.referToFixed('Problem', problemSchema);
  const content = rpc.method === 'HEAD' ? undefined : { 'application/problem+json': { schema } };
  return {
    ...Object.fromEntries(
      rpc.responses.map((each) => [each.status, successOf(rpc, each, schemas)]),
    ),
    400: rpc.request && { description: 'The request is invalid.', content },
    default: { description: 'Any other error.', content },
  };
}

function successOf({ name }: Rpc, { body }: Response, schemas: Schemas): JsonObject {
  if (!body) return { description: 'Success, with no content.' };
  const example = schemas.exampleOf(body.type, name, 'response');
  const media = { schema: schemas.ofType(body.type, 'response'), example };
  return {
    description: body.kind === 'events' ? STREAM_NOTE : 'Success.',
    content: Object.fromEntries(body.mediaTypes.map((mediaType) => [mediaType, media])),
  };
}
