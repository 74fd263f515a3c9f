// An rpc with more than JSON in and out: authentication, declared errors, statuses, headers or files.
import { onFirstRouter } from './first-router.js';
import type { Guard } from './guard.js';
import { EncodeError } from './issues.js';
import { isObject } from './objects.js';
import { writePayload, type ResponseSpec } from './payload.js';
import type { InvalidIssue } from './problem.js';
import type { Answer, Context, RawRequest, Route } from './route.js';
import {
  brokenRules,
  route,
  undeclaredStatus,
  type RouteOptions,
  type RouteSpec,
} from './serve.js';
import { lacking } from './validators.js';

export interface FullRouteOptions extends RouteOptions {
  readonly onInvalid?: (issues: readonly InvalidIssue[], context: Context) => unknown;
}

export interface FullRouteSpec<Request, Result> extends RouteSpec<Request, Result> {
  readonly guard?: Guard;
  readonly rawBody?: { readonly kind: 'text' | 'file'; admit(raw: RawRequest): void };
  readonly maxBytes?: number;
  /** In place of `response`. With several, the result is `{ status, body }`. */
  readonly responses?: readonly ResponseSpec[];
  readonly errors?: readonly (abstract new (...parameters: never) => Error)[];
  /** Where it answers with a file. */
  readonly hold?: (result: unknown) => () => void;
  /** Whether `onInvalid` gives the error for bad input. */
  readonly hasOwnInvalid?: true;
}

const ADMITTED_TO = /* @__PURE__ */ Symbol('admitted to');

type Admitted = Context & { auth?: object; [ADMITTED_TO]?: Route };

export function fullRoute<Request, Result>(
  options: FullRouteOptions | undefined,
  spec: FullRouteSpec<Request, Result>,
): Route {
  const { guard, rawBody, maxBytes, responses, errors = [], hasOwnInvalid } = spec;
  if (hasOwnInvalid && lacking(['onInvalid'], options).length > 0) {
    throw new TypeError('The routes need the function onInvalid in their options');
  }
  const releases = new WeakMap<Context, (() => void)[]>();
  const plain = route(options, holding(spec, releases), hasOwnInvalid);
  const full: Route = {
    ...plain,
    rawBody: rawBody?.kind,
    maxBytes,
    declares: (error) => errors.some((declared) => error instanceof declared),
    ...(responses && answering(responses, options?.validators ?? {})),
  };
  if (spec.hold) full.release = (context) => releases.get(context)?.forEach((release) => release());
  if (hasOwnInvalid) full.refuse = (issues, context) => options?.onInvalid?.(issues, context);
  if (guard || rawBody) {
    full.admit = async (raw, context: Admitted) => {
      if (guard) context.auth = await guard(raw, context);
      rawBody?.admit(raw);
      context[ADMITTED_TO] = full;
    };
    // Whatever serves or wraps the route, no handler runs without its principal.
    full.handle = (request, context: Admitted) => {
      if (context[ADMITTED_TO] !== full) {
        throw new Error(`The request to ${plain.name} was never admitted`);
      }
      return plain.handle(request, context);
    };
  }
  return onFirstRouter(full);
}

/** Takes charge of a result's streams as soon as the handler gives them, before any interceptor waits. */
function holding<Request, Result>(
  spec: FullRouteSpec<Request, Result>,
  releases: WeakMap<Context, (() => void)[]>,
): RouteSpec<Request, Result> {
  const { hold } = spec;
  if (!hold) return spec;
  const handle = async (request: Request, context: never): Promise<unknown> => {
    const result: unknown = await spec.handle(request, context);
    releases.set(context, [...(releases.get(context) ?? []), hold(result)]);
    return result;
  };
  return { ...spec, handle };
}

function answering(responses: readonly ResponseSpec[], validators: object): Partial<Route> {
  const statuses = responses.map(({ status }) => status);

  function chosen(result: unknown): [ResponseSpec, unknown] {
    const [only, second] = responses;
    if (only && !second) return [only, result];
    const { status, body } = isObject(result) ? result : { status: undefined, body: undefined };
    const response = responses.find((each) => each.status === status);
    if (response) return [response, body];
    throw new EncodeError([{ pointer: '/status', detail: `must be ${statuses.join(' or ')}` }]);
  }

  return {
    answer(result, context): Answer {
      const [response, value] = chosen(result);
      const { headers, content } = writePayload(response, value);
      for (const [name, text] of Object.entries(headers)) context.setHeader(name, text);
      if (responses.length > 1) context.status(response.status);
      const { type, size } = content ?? {};
      const sent = content?.content;
      // A Blob and bytes become a stream.
      const body = typeof sent === 'object' ? new Response(sent as Blob).body : sent;
      return { status: response.status, type, size, content: body ?? undefined };
    },
    check(result, status) {
      const [response, value] = chosen(result);
      const body: unknown = response.key === undefined ? value : (value as never)[response.key];
      return [
        ...undeclaredStatus(status, statuses),
        ...brokenRules(value, response.read, validators),
        ...(response.body?.check?.(body) ?? []),
      ];
    },
  };
}
