import { isThenable } from '../../../base/async.js';
import type { Fields, RawBody, RawRequest, Route } from '../../../wire/route.js';
import { hasNoBody, type BaseContext } from './base-context.js';
import { EventStream } from './event-stream.js';
import { JSON_TYPE } from './media-type.js';
import { invalid, shuttingDown } from './refusals.js';
import type { Match } from './route-table.js';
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
 * One request to a generated route: decode, handle, encode. The host calls `receive` or `fail`,
 * once, and neither throws.
 */
export class RpcCall implements RawRequest {
  body: RawBody | undefined;
  readonly #route: Route;
  readonly #match: Match<unknown>;
  readonly #context: BaseContext;
  #query: Fields | undefined;

  constructor(route: Route, match: Match<unknown>, context: BaseContext) {
    this.#route = route;
    this.#match = match;
    this.#context = context;
    context.shared.activity.enter();
  }

  get strict(): boolean {
    return this.#context.shared.settings.strictJson;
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
    const route = this.#route;
    this.body = body;
    try {
      const { request, errors } = route.decode(this);
      if (errors) throw invalid(errors);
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
    this.#context.fail(error);
    this.#context.shared.activity.leave();
  }

  #respond(result: unknown): void {
    const route = this.#route;
    const context = this.#context;
    const status = context.statusCode ?? (route.response === 'none' ? 204 : 200);
    try {
      if (route.response === 'none' || hasNoBody(status)) context.send(status);
      else context.send(status, route.encode(result), JSON_TYPE);
    } catch (error) {
      return this.fail(error);
    }
    context.shared.activity.leave();
  }

  #stream(request: unknown): void {
    const route = this.#route;
    const context = this.#context;
    if (context.shared.activity.isClosed) throw shuttingDown();
    new EventStream(context)
      .run(
        () => route.handle(request, context),
        (event) => `data: ${route.encode(event)}\n\n`,
      )
      .catch((error) => context.fail(error));
    context.shared.activity.leave();
  }
}
