import path from 'node:path';
import { formatPath, parametersIn } from '../../idl/paths.js';
import type { Response, Rpc, Segment } from '../../idl/model.js';
import type { ErrorWriter } from './errors.js';
import type { JsonObject } from './json.js';
import { deprecationNote, paragraphs, prose } from './markdown.js';
import { absenceNote, contentOf, headersOf, mediaOf } from './payloads.js';
import { RequestWriter, type PathName } from './requests.js';
import type { Schemas } from './schemas.js';
import type { Security } from './security.js';

const STREAM_NOTE =
  'A stream of server-sent events. The schema is that of the JSON in the `data` of each one. ' +
  'A failure after the start is an event named `error`, whose data is a problem.';

const PLAIN_ERROR_NOTE =
  'For an error with a format of its own, that problem has the value in its member `body`.';

interface Writers {
  readonly schemas: Schemas;
  readonly errors: ErrorWriter;
  readonly security: Security;
}

interface PathItem {
  /** Those of the first rpc on this path. */
  readonly segments: readonly Segment[];
  readonly operations: JsonObject;
}

/** OpenAPI allows a path only once, even with other names for its parameters. */
export function pathsOf(rpcs: readonly Rpc[], writers: Writers): JsonObject {
  const items = new Map<string, PathItem>();
  const paths = new Map<string, JsonObject>();
  for (const rpc of rpcs) {
    const shape = formatPath(rpc.segments, true);
    const item = items.get(shape) ?? { segments: freeSegments(rpc, paths), operations: {} };
    items.set(shape, item);
    paths.set(templateOf(item.segments), item.operations);
    item.operations[rpc.method.toLowerCase()] = operationOf(rpc, item.segments, writers);
  }
  return Object.fromEntries(paths);
}

export function tagOf({ service, location }: Rpc): string {
  return service?.tag ?? path.parse(location.path).name;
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

function operationOf(rpc: Rpc, segments: readonly Segment[], writers: Writers): JsonObject {
  const { schemas, errors, security } = writers;
  const request = rpc.request && new RequestWriter(schemas, rpc.request);
  const shown = parametersIn(segments);
  const pathNames = new Map<string, PathName>();
  for (const [index, { kind, text }] of parametersIn(rpc.segments).entries()) {
    pathNames.set(text, { name: shown[index]?.text ?? text, isRest: kind === 'rest' });
  }
  const [firstLine, ...moreLines] = rpc.doc.split('\n');
  const summary = rpc.summary ?? (moreLines.length === 0 ? firstLine : undefined);
  return {
    operationId: rpc.operationId,
    tags: [tagOf(rpc)],
    summary: summary || undefined,
    description: paragraphs(
      rpc.doc !== summary && prose(rpc.doc),
      request?.note(),
      deprecationNote(rpc),
    ),
    deprecated: (rpc.deprecated ?? rpc.service?.deprecated) !== undefined || undefined,
    security: security.requirementsOf(rpc),
    parameters: request?.parameters(pathNames),
    requestBody: request?.body(),
    responses: {
      ...Object.fromEntries(
        rpc.responses.map((each) => [each.status, successOf(rpc, each, schemas)]),
      ),
      ...errors.responsesOf(rpc),
    },
  };
}

function successOf(rpc: Rpc, response: Response, schemas: Schemas): JsonObject {
  const { body } = response;
  return {
    description: paragraphs(describeSuccess(rpc, response), absenceNote(response)),
    headers: headersOf(response, schemas),
    content: body && contentOf(body, mediaOf(response, body, rpc.fullName, schemas)),
  };
}

function describeSuccess({ errors }: Rpc, { status, body }: Response): string | undefined {
  if (status >= 300) return status === 304 ? 'Not modified.' : 'A redirect.';
  if (!body) return 'Success, with no content.';
  if (body.kind !== 'events') return 'Success.';
  const hasPlain = errors.some(({ type, problemType }) => type && problemType === undefined);
  return paragraphs(STREAM_NOTE, hasPlain && PLAIN_ERROR_NOTE);
}
