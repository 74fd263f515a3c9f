import { isThenable } from '../../../base/async.js';
import type { InvalidIssue } from '../../../wire/problem.js';
import type { Answer, Decoded, Fields, RawBody, RawRequest, Route } from '../../../wire/route.js';
import { hasNoBody, type BaseContext } from './base-context.js';
import { EventStream } from './event-stream.js';
import { HttpError } from './http-error.js';
import { JSON_TYPE } from './media-type.js';
import { invalid, shuttingDown } from './refusals.js';
import { checkError, checkResult } from './response-checks.js';
import type { Match } from './route-table.js';
import { sendFileBody } from './send-file-body.js';
import type { Settings } from './settings.js';
import { parseUrlEncoded } from './url-encoded.js';

/** Throws unless `routes` is what generated code returns, and can do what the settings ask. */
export function checkRoutes(routes: readonly Route[], caller: string, settings: Settings): void {
  const isList: boolean = Array.isArray(routes);
  if (!isList) {
    throw new TypeError(`${caller}() takes the result of the generated routes(service)`);
  }
  const lax = routes.find((route) => route.readsBody && !route.canBeStrict);
  if (lax && settings.strictJson) {
    throw new Error(`The code for ${lax.name} is too old for strictJson. Run gs http-gen again.`);
  }
  // The rest is served, so that a watched app stays up while its new rpcs are written.
  const unhandled = routes.filter((route) => route.isUnhandled).map((route) => route.name);
  if (unhandled.length > 0) {
    const err = new TypeError(`The service has no method for ${unhandled.join(', ')}`);
    settings.logger.error({ err }, 'Calls to some rpcs will fail');
  }
}

/**
 * One request to a generated route: decode, handle, encode. The host calls `start`, and then
 * `receive` or `fail`, once. None of them throws.
 */
export class RpcCall implements RawRequest {
  body: RawBody | undefined;
  readonly route: Route;
  readonly #match: Match<unknown>;
  readonly #context: BaseContext;
  #query: Fields | undefined;

  constructor(route: Route, match: Match<unknown>, context: BaseContext) {
    this.route = route;
    this.#match = match;
    this.#context = context;
    context.shared.activity.enter();
  }

  get strict(): boolean {
    return this.#context.shared.settings.strictJson;
  }

  get takesAnswers(): boolean {
    return true;
  }

  parameter(name: string): string | undefined {
    return this.#match.parameter(name);
  }

  query(): Fields {
    return (this.#query ??= parseUrlEncoded(this.#match.queryText));
  }

  header(name: string): string | undefined {
    return this.#context.header(name);
  }

  cookie(name: string): string | undefined {
    return this.#context.cookie(name);
  }

  /** Has `read` fetch the body, if the route takes one, once the request has been admitted. */
  start(read: (call: RpcCall) => void): void {
    const { route } = this;
    if (!route.admit) return this.#readIfNeeded(read);
    route
      .admit(this, this.#context)
      .then(() => this.#readIfNeeded(read))
      .catch((error) => this.#end(error));
  }

  #readIfNeeded(read: (call: RpcCall) => void): void {
    if (this.route.readsBody || this.route.rawBody) read(this);
    else this.receive(undefined);
  }

  receive(body: RawBody | undefined): void {
    const { route } = this;
    this.body = body;
    let decoded: Decoded;
    try {
      decoded = route.decode(this);
    } catch (error) {
      return this.fail(error);
    }
    if (decoded.errors) return this.fail(invalid(decoded.errors));

    try {
      if (route.response === 'stream') return this.#stream(decoded.request);
      const result = route.handle(decoded.request, this.#context);
      if (!isThenable(result)) return this.#respond(result);
      result.then(
        (value) => this.#respond(value),
        (error) => this.#handlerFailed(error),
      );
    } catch (error) {
      this.#handlerFailed(error);
    }
  }

  /** The request could not be read. A route may have an error of its own for bad input. */
  fail(error: unknown): void {
    const { route } = this;
    const found = error instanceof HttpError && error.status === 400 && error.problem.errors;
    if (!found || !route.refuse) return this.#end(error);
    const issues = found.map((issue): InvalidIssue => ({
      code: issue.pointer ? 'type' : 'syntax',
      ...issue,
    }));
    const end = (own: unknown): void => this.#end(own);
    new Promise((resolve) => resolve(route.refuse?.(issues, this.#context))).then(end, end);
  }

  #handlerFailed(error: unknown): void {
    if (this.#context.shared.settings.checkResponses) checkError(this.route, this.#context, error);
    this.#end(error);
  }

  #end(error: unknown): void {
    this.#context.fail(error);
    this.#leave();
  }

  #leave(): void {
    this.route.release?.(this.#context);
    this.#context.shared.activity.leave();
  }

  #respond(result: unknown): void {
    const { route } = this;
    const context = this.#context;
    try {
      const answer = route.answer?.(result, context);
      const status =
        context.statusCode ?? answer?.status ?? (route.response === 'none' ? 204 : 200);
      if (context.shared.settings.checkResponses) checkResult(route, context, result, status);
      if (answer) return this.#send({ ...answer, status });
      if (route.response === 'none' || hasNoBody(status)) context.send(status);
      else context.send(status, route.encode(result), JSON_TYPE);
    } catch (error) {
      return this.#end(error);
    }
    context.shared.activity.leave();
  }

  #send(answer: Answer): void {
    const context = this.#context;
    const { status, type, content } = answer;
    const leave = (): void => this.#leave();
    if (typeof content === 'object') {
      sendFileBody(context, answer, content).then(leave, (error) => this.#end(error));
      return;
    }
    context.send(
      status,
      hasNoBody(status) ? undefined : content,
      type === 'application/json' ? JSON_TYPE : type,
    );
    leave();
  }

  #stream(request: unknown): void {
    const { route } = this;
    const context = this.#context;
    if (context.shared.activity.isClosed) throw shuttingDown();
    const checks = context.shared.settings.checkResponses;
    new EventStream(context)
      .run(
        () => route.handle(request, context),
        (event) => {
          if (checks) checkResult(route, context, event, context.statusCode ?? 200);
          return `data: ${route.encode(event)}\n\n`;
        },
      )
      .catch((error) => {
        if (checks) checkError(route, context, error);
        context.fail(error);
      });
    context.shared.activity.leave();
  }
}
