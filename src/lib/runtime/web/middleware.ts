import type { IncomingMessage, ServerResponse } from 'node:http';
import { HttpError } from './http-error.js';

export type Next = (error?: unknown) => void;

/**
 * The usual `(req, res, next)`. It may be async, and may throw. It is declared as a method so that
 * middleware typed for Express's richer request fits too.
 */
export type Middleware = {
  handle(req: IncomingMessage, res: ServerResponse, next: Next): unknown;
}['handle'];

/** Runs `chain` in order, then calls `done`, with the error if one cut the chain short. */
export function runMiddleware(
  chain: readonly Middleware[],
  req: IncomingMessage,
  res: ServerResponse,
  done: Next,
): void {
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
      if (error) done(asMeant(error));
      else step(index + 1);
    };
    try {
      const result = middleware(req, res, next);
      if (result instanceof Promise) result.catch(fail);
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
