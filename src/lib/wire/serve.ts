import { ASSUMED_SIZE, roomFor } from './expansion.js';
import type { FromFields } from './from-fields.js';
import { toIssue, type Mistake } from './issues.js';
import { parseRequestJson, Unreadable } from './json.js';
import { isObject, own, setOwn, type JsonObject } from './objects.js';
import type { RequestIssue, Source } from './problem.js';
import { MAX_ISSUES, Reader, type Read, type ReadOptions } from './reader.js';
import type { Context, Decoded, Fields, RawBody, RawRequest, Route } from './route.js';
import { encode, type Write } from './write-values.js';

export type Awaitable<Result> = Result | PromiseLike<Result>;

/** What a stream's handler returns: usually it is an `async *` generator. */
export type Events<Event> = Awaitable<AsyncIterable<Event> | Iterable<Event>>;

/** Where the field with the JSON key `key` travels. In the body, `name` is its key in a form. */
export interface Binding {
  readonly key: string;
  readonly in: Source;
  readonly name: string;
  readonly from: FromFields;
}

export interface RequestSpec<Request> {
  readonly read: Read<Request>;
  readonly hasBody?: true;
  /** Whether it holds a bigint. */
  readonly exact?: true;
  readonly bindings: readonly Binding[];
}

export interface RouteSpec<Request, Result> {
  readonly name: string;
  readonly method: string;
  readonly path: string;
  readonly request?: RequestSpec<Request>;
  readonly response?: { read: Read<unknown>; write: Write<Result>; stream?: true };
  readonly isUnhandled: boolean;
  readonly handle: (request: Request, context: Context) => unknown;
}

const NO_FIELDS: Fields = new Map();
const NO_REQUEST: Decoded = { request: undefined, errors: undefined };

export function route<Request, Result>(
  validators: object,
  spec: RouteSpec<Request, Result>,
): Route {
  const { name, method, path, response } = spec;
  const request = spec.request && { ...spec.request, bindings: keptApart(spec.request.bindings) };
  const lax = { validators, strict: false };
  const strict = { validators, strict: true };
  const kind = response?.stream ? 'stream' : 'json';
  return {
    name,
    method,
    path,
    readsBody: request?.hasBody === true,
    response: response ? kind : 'none',
    canBeStrict: true,
    isUnhandled: spec.isUnhandled,
    decode: (raw) =>
      request ? decodeRequest(raw, request, raw.strict ? strict : lax) : NO_REQUEST,
    handle: spec.handle,
    encode: (result) => (response ? encode(result as Result, response.write, response.read) : ''),
  };
}

/** Where the IDL has both `page` and `page[size]`, the second is no part of the first. */
function keptApart(bindings: readonly Binding[]): Binding[] {
  return bindings.map((binding) => {
    const others = bindings
      .filter((other) => other.in === binding.in && other.name.startsWith(`${binding.name}[`))
      .map((other) => other.name);
    if (others.length === 0) return binding;
    const isOwn = ([key]: [string, unknown]): boolean =>
      !others.some((name) => key.startsWith(name));
    const from: FromFields = (fields, name) =>
      binding.from(new Map([...fields].filter(isOwn)), name);
    return { ...binding, from };
  });
}

/** Gathers the request's parts into one object, which the type's own reader then checks. */
function decodeRequest(raw: RawRequest, spec: RequestSpec<unknown>, options: ReadOptions): Decoded {
  const body = bodyAsJson(raw.body, spec.exact);
  const isBroken = body instanceof Unreadable;
  const json = isBroken ? {} : body;
  const misplaced = options.strict ? misplacedKeys(json, spec.bindings) : undefined;
  const form = raw.body?.kind === 'form' ? raw.body.fields : undefined;
  for (const binding of spec.bindings) {
    // A bound key is set even when it is absent, so that the body can never supply it.
    const fields = binding.in === 'body' ? form : fieldsFor(raw, binding.in, binding.name);
    if (fields) setOwn(json, binding.key, binding.from(fields, binding.name));
  }

  const reader = new Reader(options, roomFor(sizeOfBody(raw)));
  const request = spec.read(json, reader);
  if (reader.mistakes.length === 0 && !isBroken && !misplaced?.length)
    return { request, errors: undefined };

  const errors = reader.mistakes.map((mistake) => placeMistake(mistake, spec.bindings, raw.body));
  if (!isBroken) return { request, errors: [...(misplaced ?? []), ...errors].slice(0, MAX_ISSUES) };
  const outsideBody = errors.filter((error) => error.in !== 'body').slice(0, MAX_ISSUES - 1);
  return { request, errors: [{ in: 'body', pointer: '', detail: body.detail }, ...outsideBody] };
}

function sizeOfBody(raw: RawRequest): number {
  const { body } = raw;
  if (body === undefined) return 0;
  if (body.kind === 'json') return body.text.length;
  if (body.kind === 'parsed') return Number(raw.header('content-length')) || ASSUMED_SIZE;
  let size = 0;
  for (const parts of body.fields.values()) {
    for (const part of parts) size += 2 + (part?.length ?? 0);
  }
  // A multipart body may be larger for the sake of its files, which need no room.
  return Math.min(size, ASSUMED_SIZE);
}

/** The fields that a body holds although they travel elsewhere. */
function misplacedKeys(json: JsonObject, bindings: readonly Binding[]): RequestIssue[] {
  return bindings
    .filter((binding) => binding.in !== 'body' && own(json, binding.key) !== undefined)
    .map((binding) => {
      const detail = `belongs in the ${binding.in}, as ${binding.name}`;
      return { in: 'body', ...toIssue({ path: [binding.key], detail }) };
    });
}

function bodyAsJson(body: RawBody | undefined, exact?: boolean): JsonObject | Unreadable {
  if (body === undefined || body.kind === 'form') return {};
  const json = body.kind === 'json' ? parseRequestJson(body.text, exact) : body.json;
  if (!isObject(json)) return new Unreadable('must be an object');
  return body.kind === 'json' ? json : { ...json };
}

function fieldsFor(raw: RawRequest, source: Exclude<Source, 'body'>, name: string): Fields {
  switch (source) {
    case 'query':
      return raw.query();
    case 'path':
      return asFields(name, raw.parameter(name));
    case 'header':
      return asFields(name, raw.header(name));
    case 'cookie':
      return asFields(name, raw.cookie(name));
  }
}

function asFields(name: string, text: string | undefined): Fields {
  return text === undefined ? NO_FIELDS : new Map<string, string[]>().set(name, [text]);
}

function placeMistake(
  mistake: Mistake,
  bindings: readonly Binding[],
  body: RawBody | undefined,
): RequestIssue {
  const [key, ...inner] = mistake.path;
  const binding = bindings.find((candidate) => candidate.key === key);
  if (!binding || (binding.in === 'body' && body?.kind !== 'form')) {
    return { in: 'body', ...toIssue(mistake) };
  }
  return { in: binding.in, ...toIssue({ ...mistake, path: [binding.name, ...inner] }) };
}
