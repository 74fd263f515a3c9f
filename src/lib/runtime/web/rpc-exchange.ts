import type { Fields, RawBody, RawRequest, Route } from '../../../../templates/typescript/route.js';
import { isAbortError, isThenable } from '../../base/async.js';
import { readBody, type BodyReceiver } from './body.js';
import type { RequestContext } from './context.js';
import { EventStream } from './event-stream.js';
import { fail } from './failure.js';
import { HttpError } from './http-error.js';
import type { Match } from './route-table.js';
import type { Settings } from './settings.js';
import { parseUrlEncoded } from './url-encoded.js';

const JSON_TYPE = 'application/json; charset=utf-8';

/** What all requests of one router share. */
export interface RouterState {
  readonly settings: Settings;
  readonly streams: Set<EventStream>;
  isClosed: boolean;
}

/** One request to a generated route: read, decode, handle, encode. None of its methods throws. */
export class RpcExchange implements RawRequest, BodyReceiver {
  body: RawBody | undefined;
  readonly #match: Match<Route>;
  readonly #context: RequestContext;
  readonly #state: RouterState;
  #query: Fields | undefined;

  constructor(match: Match<Route>, context: RequestContext, state: RouterState) {
    this.#match = match;
    this.#context = context;
    this.#state = state;
  }

  start(): void {
    if (this.#match.target.readsBody) readBody(this.#context.req, this.#state.settings, this);
    else this.receive(undefined);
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

  receive(body: RawBody | undefined): void {
    const route = this.#match.target;
    this.body = body;
    try {
      const { request, errors } = route.decode(this);
      if (errors) throw new HttpError(400, 'The request is invalid.', { extensions: { errors } });
      if (route.response === 'stream') return this.#stream(request);

      const result = route.handle(request, this.#context);
      if (!isThenable(result)) return this.#respond(result);
      result.then(
        (value) => this.#respond(value),
        (error) => this.fail(error),
      );
    } catch (error) {
      this.fail(error);
    }
  }

  fail(error: unknown): void {
    const { req, res } = this.#context;
    // The handler only stopped because its client had left.
    if (res.destroyed && isAbortError(error)) return;
    if (error instanceof HttpError) this.#context.applyHeaders();
    fail(error, req, res, this.#state.settings.logger);
  }

  #respond(result: unknown): void {
    const route = this.#match.target;
    const context = this.#context;
    const { res } = context;
    const status = context.statusCode ?? (route.response === 'none' ? 204 : 200);
    try {
      if (route.response === 'none' || status === 204 || status === 205 || status === 304) {
        context.applyHeaders();
        res.statusCode = status;
        res.end();
        return;
      }
      const json = route.encode(result);
      context.applyHeaders();
      const type = res.getHeader('content-type') ?? JSON_TYPE;
      res.writeHead(status, {
        'content-type': String(type),
        'content-length': Buffer.byteLength(json),
      });
      res.end(json);
    } catch (error) {
      this.fail(error);
    }
  }

  #stream(request: unknown): void {
    const route = this.#match.target;
    const { settings, streams, isClosed } = this.#state;
    if (isClosed) throw new HttpError(503, 'The server is shutting down.');
    const stream = new EventStream(this.#context, settings);
    streams.add(stream);
    // A generator that ignores its signal may never end, but its connection does.
    this.#context.res.once('close', () => streams.delete(stream));
    stream
      .run(
        () => route.handle(request, this.#context),
        (event) => `data: ${route.encode(event)}\n\n`,
      )
      .catch((error) => this.fail(error))
      .finally(() => streams.delete(stream));
  }
}
