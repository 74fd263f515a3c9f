import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Context, Locals } from '../../../../wire/route.js';
import type { Activity } from '../../core/activity.js';
import { HttpError } from '../../core/http-error.js';
import { resume } from './resume.js';

export type Next = (error?: unknown) => void;

/**
 * The usual `(req, res, next)`. It may be async, and may throw. It is declared as a method so that
 * middleware typed for Express's richer request fits too.
 *
 * @example
 * const auth: Middleware = (req, _res, next) => {
 *   next(isSignedIn(req) ? undefined : new HttpError(401));
 * };
 */
export type Middleware = {
  handle(
    req: IncomingMessage,
    res: ServerResponse & { locals: Partial<Locals> },
    next: Next,
  ): unknown;
}['handle'];

/** Middleware that needs no router, and so can be called with any response. */
export type NodeMiddleware = (req: IncomingMessage, res: ServerResponse, next: Next) => unknown;

export type WithLocals = ServerResponse & { locals?: Context['locals'] };

/** Where middleware leaves things for handlers, by Express's convention. */
export function localsOf(res: WithLocals): Context['locals'] {
  return (res.locals ??= Object.create(null) as Context['locals']);
}

/** The URL as the client sent it, before a mount took its prefix off. */
export function originalUrl(req: IncomingMessage & { originalUrl?: string }): string {
  return req.originalUrl ?? req.url ?? '/';
}

/** Runs `chain` in order, then calls `done`, with the error if one cut the chain short. */
export function runMiddleware(
  chain: readonly Middleware[],
  req: IncomingMessage,
  res: ServerResponse,
  activity: Activity,
  done: Next,
): void {
  const response = Object.assign(res, { locals: localsOf(res) });
  const fail = (error: unknown): void =>
    done(asMeant(error) || new Error('Middleware threw no error value'));

  function step(index: number): void {
    const middleware = chain[index];
    if (!middleware) return done();
    let isPassed = false;
    const next: Next = (error) => {
      // A second call would run the handler twice.
      if (isPassed) return;
      isPassed = true;
      resume(res, () => (error ? done(asMeant(error)) : step(index + 1)));
    };
    try {
      const result = middleware(req, response, next);
      if (result instanceof Promise) activity.track(result.catch(fail));
    } catch (error) {
      fail(error);
    }
  }
  step(0);
}

/** Express's middleware marks an error that the client may see with `expose`, as http-errors does. */
function asMeant(error: unknown): unknown {
  if (!(error instanceof Error)) return error;
  const { expose, status } = error as { expose?: unknown; status?: number };
  const isExposed =
    expose === true && Number.isInteger(status) && Math.floor(Number(status) / 100) === 4;
  return isExposed ? new HttpError(Number(status), error.message) : error;
}
