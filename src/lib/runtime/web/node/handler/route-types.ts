import type { Source } from '../../../../wire/problem.js';
import type { HttpError } from '../../core/http-error.js';
import type { OutputOf, StandardSchema } from '../binding/standard-schema.js';
import type { Middleware } from '../http/middleware.js';
import type { Socket } from '../live/socket.js';
import type { HandshakeOptions } from '../live/websocket.js';
import type { AnyParams, RouteContext } from './route-context.js';

/**
 * What a hand-written route runs. A string that it returns is sent as text, bytes and streams as
 * they are, `undefined` as a 204, and anything else as JSON.
 *
 * @example
 * const hello: Handler = (ctx) => `Hello, ${ctx.query.get('name')}`;
 */
export type Handler<Params = AnyParams, Input = object> = (
  ctx: RouteContext<Params, Input>,
) => unknown;

/**
 * Takes what a handler returned or threw, and answers as a handler does. For an error, the status
 * has been set, and returning nothing leaves it to the usual problem response.
 *
 * @example
 * const pages: Renderer = (ctx, { value, error }) =>
 *   error ? ctx.template('error', { message: error.message }) : value;
 */
export type Renderer = (
  ctx: RouteContext,
  outcome: { readonly value?: unknown; readonly error?: HttpError },
) => unknown;

/**
 * A Standard Schema for each part of the request that is to be bound, and the route's own settings.
 *
 * @example
 * router.post('/users/{id}', { path: Id, body: User, use: [auth] }, (ctx) => save(ctx.input.body));
 */
export interface RouteOptions {
  readonly path?: StandardSchema;
  readonly query?: StandardSchema;
  /** The schema for the headers. Header names are in lower case. */
  readonly header?: StandardSchema;
  readonly cookie?: StandardSchema;
  readonly body?: StandardSchema;
  /** Middleware for this route only. It runs after the middleware of the route's groups. */
  readonly use?: readonly Middleware[];
  readonly renderer?: Renderer;
  /** The maximum size of this route's request body in bytes, for any media type. */
  readonly bodyLimit?: number;
}

/**
 * The options of a WebSocket route. Its schemas are checked before the upgrade.
 *
 * @example
 * router.websocket('/chat', { query: Room, origins: ['https://app.example.com'] }, chat);
 */
export interface SocketOptions
  extends Omit<RouteOptions, 'body' | 'renderer' | 'bodyLimit'>, HandshakeOptions {}

type InputOf<Options> = {
  readonly [
    Name in keyof Options as Name extends Source ? Name : never
  ]: Options[Name] extends StandardSchema ? OutputOf<Options[Name]> : unknown;
};

type BracedIn<Segment> = Segment extends `${string}{${infer Name}}${infer Rest}`
  ? Name extends `${infer Constrained}:${string}`
    ? Constrained
    : Name | BracedIn<Rest>
  : Segment extends `{${infer Name}:${string}`
    ? Name
    : Extract<Segment, '*'>;

type NameIn<Segment> = Segment extends `{${infer Name}...}` | `:${infer Name}*`
  ? Name
  : Segment extends `:${infer Name}`
    ? Name
    : BracedIn<Segment>;

type NamesIn<Pattern> = Pattern extends `${infer Segment}/${infer Rest}`
  ? NameIn<Segment> | NamesIn<Rest>
  : NameIn<Pattern>;

/**
 * The parameters of a pattern. A pattern that is unknown at compile time may have any parameters.
 */
export type ParamsOf<Pattern extends string> = string extends Pattern
  ? AnyParams
  : { readonly [Name in NamesIn<Pattern>]: string };

/** Makes an error of a misspelt option, which inference would let through. */
type Only<Options, Known> = Options & { [Name in Exclude<keyof Options, keyof Known>]: never };

export interface AddRoute<Outer, Self> {
  <Pattern extends string>(pattern: Pattern, handler: Handler<Outer & ParamsOf<Pattern>>): Self;
  <Pattern extends string, Options extends RouteOptions>(
    pattern: Pattern,
    options: Only<Options, RouteOptions>,
    handler: Handler<Outer & ParamsOf<Pattern>, InputOf<Options>>,
  ): Self;
}

export interface AddSocket<Outer, Self> {
  <Pattern extends string>(
    pattern: Pattern,
    handler: (socket: Socket, ctx: RouteContext<Outer & ParamsOf<Pattern>>) => unknown,
  ): Self;
  <Pattern extends string, Options extends SocketOptions>(
    pattern: Pattern,
    options: Only<Options, SocketOptions>,
    handler: (
      socket: Socket,
      ctx: RouteContext<Outer & ParamsOf<Pattern>, InputOf<Options>>,
    ) => unknown,
  ): Self;
}
