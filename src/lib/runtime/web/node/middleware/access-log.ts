import { AsyncResource } from 'node:async_hooks';
import type { IncomingMessage } from 'node:http';
import { splitTarget } from '../../core/target.js';
import { isClosed, wasReset } from '../http/connection.js';
import { requestIfKept } from '../http/current-request.js';
import { matchedRoute } from '../http/matched-route.js';
import { localsOf, originalUrl, type NodeMiddleware } from '../http/middleware.js';

/** What proxies log for a client that left before it had an answer. */
const CLIENT_LEFT = 499;

interface AccessLogOptions {
  /** You can pass a pino logger. By default, each line goes to stdout. */
  readonly logger?: { info(details: object, message: string): void } | undefined;
  /** Returns true for requests that should not be logged. */
  readonly skip?: ((req: IncomingMessage) => boolean) | undefined;
}

const STDOUT_LOGGER = {
  info({ requestId = '' }: { requestId?: string }, message: string): void {
    console.log('%s', `${new Date().toISOString()} ${message} ${requestId}`.trimEnd());
  },
};

/**
 * Logs each request when it is over: its `method`, `path`, `status`, `duration` in milliseconds,
 * `remoteAddress`, `requestId`, the matched `route` and `rpc`, and `aborted` if it was cut off. The
 * query may hold secrets, and is left out.
 *
 * @example
 * router.use(accessLog({ logger: pino() }));
 */
export function accessLog({ logger = STDOUT_LOGGER, skip }: AccessLogOptions = {}): NodeMiddleware {
  return (req, res, next) => {
    if (skip?.(req)) return next();
    const started = performance.now();
    const { method } = req;
    const { remoteAddress } = req.socket;
    const { path } = splitTarget(originalUrl(req));
    let isFinished = false;

    function log(): void {
      const status = res.headersSent ? res.statusCode : CLIENT_LEFT;
      const duration = Math.round((performance.now() - started) * 10) / 10;
      // With telemetry alone, the id is made when it is first asked for.
      const requestId = localsOf(res).requestId ?? requestIfKept()?.id;
      const { path: route, name: rpc } = matchedRoute(req) ?? {};
      const details = { method, path, route, rpc, status, duration, remoteAddress, requestId };
      const message = `${method} ${path} ${status} ${duration} ms`;
      try {
        if (isFinished) logger.info(details, message);
        else logger.info({ ...details, aborted: true }, `${message} aborted`);
      } catch {
        // A broken logger must not take the process down.
      }
    }

    res.once('finish', () => (isFinished = !wasReset(res)));
    if (isClosed(res)) log();
    else res.once('close', inCurrentRequest(log));
    next();
  };
}

/** A listener runs in the context of whatever emits the event, where a logger would find no trace. */
function inCurrentRequest(listener: () => void): () => void {
  if (!requestIfKept()) return listener;
  const resource = new AsyncResource('gs.accessLog');
  return () => resource.runInAsyncScope(listener);
}
