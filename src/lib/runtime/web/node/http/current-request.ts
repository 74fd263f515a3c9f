// Before Node 24, the first use of an AsyncLocalStorage slows every promise of the process. So a
// router keeps no context by itself: `requestId()` and `telemetry()` do.
import { AsyncLocalStorage } from 'node:async_hooks';
import { randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Context } from '../../../../wire/route.js';
import { matchedRoute, type RouteInfo } from './matched-route.js';
import { localsOf } from './middleware.js';
import { setResume, type Enter } from './resume.js';

/**
 * What `currentRequest()` returns.
 *
 * @example
 * const describe = ({ id, route }: CurrentRequest) => `${id} ${route?.path}`;
 */
export interface CurrentRequest {
  /** The same as `locals.requestId`. */
  readonly id: string;
  /** `undefined` if no route matches. */
  readonly route: RouteInfo | undefined;
  /** Values that middleware has stored for this request. */
  readonly locals: Context['locals'];
}

class RequestView implements CurrentRequest {
  readonly #req: IncomingMessage;
  readonly locals: Context['locals'];

  constructor(req: IncomingMessage, res: ServerResponse) {
    this.#req = req;
    this.locals = localsOf(res);
  }

  get id(): string {
    return (this.locals.requestId ??= randomUUID());
  }

  get route(): RouteInfo | undefined {
    return matchedRoute(this.#req);
  }

  /** The getters alone would be left out of a log line. */
  toJSON(): CurrentRequest {
    return { id: this.id, route: this.route, locals: this.locals };
  }
}

const storage = new AsyncLocalStorage<CurrentRequest>();

/** What the process has set up so far, to tell a call outside a request from a missing set-up. */
export const contextSetUp = { hasRouter: false, isKept: false, hasWarned: false };

/**
 * Makes this the current request of `work`, and of all that it starts.
 *
 * @param enterTrace Enters the request's span, if it has one.
 */
export function runInRequest<Result>(
  req: IncomingMessage,
  res: ServerResponse,
  work: () => Result,
  enterTrace: Enter = (inner) => inner(),
): Result {
  if (storage.getStore()?.locals === localsOf(res)) return work();
  const request = new RequestView(req, res);
  // Only these two contexts are restored, so that one which middleware has entered stays active.
  const enter: Enter = (inner) =>
    storage.getStore() === request ? inner() : enterTrace(() => storage.run(request, inner));
  setResume(res, enter);
  return enter(work);
}

/** As `currentRequest`, for code that works without one. */
export function requestIfKept(): CurrentRequest | undefined {
  return storage.getStore();
}

/**
 * The request that the calling code runs for, across awaits and timers, or `undefined` outside one.
 * It needs the middleware `requestId()`, or `telemetry()`.
 *
 * @example
 * audit.write({ requestId: currentRequest()?.id, user: currentRequest()?.locals.user });
 */
export function currentRequest(): CurrentRequest | undefined {
  const { hasRouter, isKept, hasWarned } = contextSetUp;
  if (hasRouter && !isKept && !hasWarned) {
    contextSetUp.hasWarned = true;
    process.emitWarning(
      'currentRequest() returns undefined until you add router.use(requestId()) or app.use(telemetry()).',
    );
  }
  return requestIfKept();
}
