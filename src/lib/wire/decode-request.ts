// Gathers a request's parts into one object, which the type's own reader then checks.
import { ASSUMED_SIZE, roomFor } from './expansion.js';
import type { FromFields } from './from-fields.js';
import { toIssue, type Mistake } from './issues.js';
import { parseRequestJson, Unreadable } from './json.js';
import { isObject, own, setOwn, type JsonObject } from './objects.js';
import type { InvalidIssue, Source } from './problem.js';
import { MAX_ISSUES, Reader, type Read, type ReadOptions } from './reader.js';
import type { Fields, RawBody, RawRequest } from './route.js';

/** Where the field with the JSON key `key` travels. In the body, `name` is its key in a form. */
export interface Binding {
  readonly key: string;
  readonly in: Source;
  readonly name: string;
  readonly from: FromFields;
}

export interface RequestSpec<Request> {
  readonly read: Read<Request>;
  /** Whether its body is JSON or a form. */
  readonly hasBody?: true;
  /** Whether a form may have only the keys of the bindings. */
  readonly isClosed?: true;
  /** Whether it holds a bigint. */
  readonly exact?: true;
  /** The field that is the whole body. */
  readonly whole?: {
    readonly key: string;
    readonly from: (raw: RawRequest, exact?: boolean) => unknown;
  };
  readonly bindings: readonly Binding[];
}

const NO_FIELDS: Fields = /* @__PURE__ */ new Map();

/** Where the IDL has both `page` and `page[size]`, the second is no part of the first. */
export function keptApart(bindings: readonly Binding[]): Binding[] {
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

export function decodeRequest(
  raw: RawRequest,
  spec: RequestSpec<unknown>,
  options: ReadOptions,
): { request: unknown; errors: InvalidIssue[] | undefined } {
  const { whole, bindings } = spec;
  const body = whole
    ? { [whole.key]: whole.from(raw, spec.exact) }
    : bodyAsJson(raw.body, spec.exact);
  const isBroken = body instanceof Unreadable;
  const json = isBroken ? {} : body;
  const form = raw.body?.kind === 'form' ? raw.body.fields : undefined;
  let misplaced = options.strict ? misplacedKeys(json, bindings) : undefined;
  if (form && spec.isClosed) misplaced = unknownKeys(form, bindings);
  for (const binding of bindings) {
    // A bound key is set even when it is absent, so that the body can never supply it.
    const fields = binding.in === 'body' ? form : fieldsFor(raw, binding.in, binding.name);
    if (fields) setOwn(json, binding.key, binding.from(fields, binding.name));
  }

  const reader = new Reader(options, roomFor(sizeOfBody(raw)));
  const request = spec.read(json, reader);
  if (reader.mistakes.length === 0 && !isBroken && !misplaced?.length) {
    return { request, errors: undefined };
  }

  const errors = reader.mistakes.map((mistake) => placeMistake(mistake, spec, raw.body));
  if (!isBroken) return { request, errors: [...(misplaced ?? []), ...errors].slice(0, MAX_ISSUES) };
  const outsideBody = errors.filter((error) => error.in !== 'body').slice(0, MAX_ISSUES - 1);
  const { detail, code } = body;
  return { request, errors: [{ in: 'body', pointer: '', detail, code }, ...outsideBody] };
}

/** A whole body as JSON. An empty one is absent. */
export function wholeJson({ body }: RawRequest, exact?: boolean): unknown {
  if (body?.kind === 'parsed') return body.json;
  if (body?.kind === 'json') return parseBody(body.text, exact);
  return body && new Unreadable('must be JSON, not a form', 'syntax');
}

function parseBody(text: string, exact?: boolean): unknown {
  const json = parseRequestJson(text, exact);
  const isMalformed = json instanceof Unreadable && json.code === 'type';
  return isMalformed ? new Unreadable(json.detail, 'syntax') : json;
}

function sizeOfBody(raw: RawRequest): number {
  const { body } = raw;
  if (body === undefined || body.kind === 'file') return 0;
  if (body.kind === 'json' || body.kind === 'text') return body.text.length;
  if (body.kind === 'parsed') return Number(raw.header('content-length')) || ASSUMED_SIZE;
  let size = 0;
  for (const parts of body.fields.values()) {
    for (const part of parts) size += 2 + (part?.length ?? 0);
  }
  // A multipart body may be larger for the sake of its files, which need no room.
  return Math.min(size, ASSUMED_SIZE);
}

/** The fields that a body holds although they travel elsewhere. */
function misplacedKeys(json: JsonObject, bindings: readonly Binding[]): InvalidIssue[] {
  return bindings
    .filter((binding) => binding.in !== 'body' && own(json, binding.key) !== undefined)
    .map((binding) => {
      const detail = `belongs in the ${binding.in}, as ${binding.name}`;
      return { in: 'body', ...toIssue({ path: [binding.key], detail }), code: 'unknown' };
    });
}

function unknownKeys(form: Fields, bindings: readonly Binding[]): InvalidIssue[] {
  const names = bindings.filter((binding) => binding.in === 'body').map(({ name }) => name);
  return [...form.keys()]
    .filter((key) => !names.some((name) => key === name || key.startsWith(`${name}[`)))
    .sort()
    .map((key) => ({
      in: 'body',
      ...toIssue({ path: [key], detail: 'is not a known field' }),
      code: 'unknown',
    }));
}

function bodyAsJson(body: RawBody | undefined, exact?: boolean): JsonObject | Unreadable {
  if (body?.kind !== 'json' && body?.kind !== 'parsed') return {};
  const json = body.kind === 'json' ? parseBody(body.text, exact) : body.json;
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
  { path, detail, code }: Mistake,
  { bindings, whole, hasBody }: RequestSpec<unknown>,
  body: RawBody | undefined,
): InvalidIssue {
  const [key, ...inner] = path;
  // A rule across the fields of a request that has no body.
  if (key === undefined && !hasBody && !whole) return { in: 'query', pointer: '', detail, code };
  const binding = bindings.find((candidate) => candidate.key === key);
  if (!binding || (binding.in === 'body' && body?.kind !== 'form')) {
    return { in: 'body', ...toIssue({ path: whole ? inner : path, detail }), code };
  }
  return { in: binding.in, ...toIssue({ path: [binding.name, ...inner], detail }), code };
}
