import { randomUUID } from 'node:crypto';
import { contextSetUp, runInRequest } from '../http/current-request.js';
import { localsOf, type NodeMiddleware } from '../http/middleware.js';

/** Narrow enough that an id from outside cannot forge a part of a log line. */
const PLAIN_ID = /^[\w.:;=+/@-]{1,200}$/;

interface RequestIdOptions {
  /** The header of the request and of the response. `x-request-id` by default. */
  readonly header?: string | undefined;
  /** Whether to keep the id in an incoming request's header. It is kept by default. */
  readonly trust?: boolean | undefined;
  /** Makes a new id. By default, a UUID. */
  readonly generate?: (() => string) | undefined;
  /** Whether `currentRequest()` and injected loggers know the request. They do by default. */
  readonly context?: boolean | undefined;
}

/**
 * Gives each request an id: in `ctx.locals.requestId`, in `currentRequest()`, in a response header,
 * and in the logs.
 *
 * @example
 * router.use(requestId(), accessLog());
 */
export function requestId(options: RequestIdOptions = {}): NodeMiddleware {
  const { header = 'x-request-id', trust = true, generate = randomUUID, context = true } = options;
  const name = header.toLowerCase();
  contextSetUp.isKept ||= context;
  return (req, res, next) => {
    const given = req.headers[name];
    const id = trust && typeof given === 'string' && PLAIN_ID.test(given) ? given : generate();
    localsOf(res).requestId = id;
    res.setHeader(name, id);
    if (context) runInRequest(req, res, next);
    else next();
  };
}
