import { decodeRequest, keptApart, type RequestSpec } from './decode-request.js';
import { intercepted, type Interceptor } from './interceptors.js';
import { toIssue } from './issues.js';
import { Reader, type Read } from './reader.js';
import type { Context, Decoded, Route } from './route.js';
import { encode, type Write } from './write-values.js';

export type Awaitable<Result> = Result | PromiseLike<Result>;

/** What a stream's handler returns: usually it is an `async *` generator. */
export type Events<Event> = Awaitable<AsyncIterable<Event> | Iterable<Event>>;

/** A request on its way to its handler, decoded and validated. */
export interface ServerCall<Service, Rpc, CallContext = Context> {
  readonly service: Service;
  readonly rpc: Rpc;
  readonly request: unknown;
  readonly context: CallContext;
}

export interface RouteOptions {
  readonly validators?: object | undefined;
  readonly intercept?: readonly Interceptor<never>[] | undefined;
}

export interface RouteSpec<Request, Result> {
  readonly service?: string;
  readonly name: string;
  readonly method: string;
  readonly path: string;
  readonly request?: RequestSpec<Request>;
  readonly response?: { read: Read<unknown>; write: Write<Result>; stream?: true };
  readonly hasTextErrors?: true;
  readonly isUnhandled: boolean;
  readonly handle: (request: Request, context: never) => unknown;
}

const NO_REQUEST: Decoded = { request: undefined, errors: undefined };

/** An rpc that answers with JSON, events or nothing, and that anyone may call. */
export function route<Request, Result>(
  options: RouteOptions | undefined,
  spec: RouteSpec<Request, Result>,
  keepsCodes = false,
): Route {
  const { service, name, method, path, response } = spec;
  const request = spec.request && { ...spec.request, bindings: keptApart(spec.request.bindings) };
  const validators = options?.validators ?? {};
  const lax = { validators, strict: false, isRequest: true };
  const strict = { validators, strict: true, isRequest: true };
  const kind = response?.stream ? 'stream' : 'json';
  return {
    name: service === undefined ? name : `${service}.${name}`,
    method,
    path,
    readsBody: request?.hasBody === true,
    response: response ? kind : 'none',
    canBeStrict: true,
    hasTextErrors: spec.hasTextErrors,
    isUnhandled: spec.isUnhandled,
    decode(raw) {
      if (!request) return NO_REQUEST;
      const decoded = decodeRequest(raw, request, raw.strict ? strict : lax);
      if (!decoded.errors || keepsCodes) return decoded;
      const errors = decoded.errors.map(({ in: source, pointer, detail }) => ({
        in: source,
        pointer,
        detail,
      }));
      return { request: decoded.request, errors };
    },
    handle: handlerOf(spec, options?.intercept ?? []),
    encode: (result) => (response ? encode(result as Result, response.write, response.read) : ''),
    check: (result, status) => [
      ...undeclaredStatus(status, [response ? 200 : 204]),
      ...brokenRules(result, response?.read, validators),
    ],
  };
}

function handlerOf<Request>(
  { service, name, handle }: Omit<RouteSpec<Request, never>, 'response'>,
  interceptors: readonly Interceptor<never>[],
): Route['handle'] {
  if (interceptors.length === 0) return handle as Route['handle'];
  return (request, context) => {
    const call = { service, rpc: name, request, context };
    return intercepted(interceptors, call as never, () =>
      handle(request as Request, context as never),
    );
  };
}

export function undeclaredStatus(status: number, declared: readonly number[]): string[] {
  return declared.includes(status) ? [] : [`the status is ${status}, not ${declared.join(' or ')}`];
}

export function brokenRules(
  value: unknown,
  read: Read<unknown> | undefined,
  validators: object,
): string[] {
  const reader = new Reader({ validators, writing: true, source: 'memory' });
  read?.(value, reader);
  return reader.mistakes
    .map(toIssue)
    .map(({ pointer, detail }) => `${pointer || 'the value'} ${detail}`);
}
