import { randomUUID } from 'node:crypto';
import { localsOf, type NodeMiddleware } from '../http/middleware.js';

/** Narrow enough that an id from outside cannot forge a part of a log line. */
const PLAIN_ID = /^[\w.:;=+/@-]{1,200}$/;

interface RequestIdOptions {
  /** The header of the request and of the response. `x-request-id` by default. */
  readonly header?: string | undefined;
  /** Whether to keep an id that the request brings. It is kept by default. */
  readonly trust?: boolean | undefined;
  /** Makes a new id. By default, a UUID. */
  readonly generate?: (() => string) | undefined;
}

/**
 * Gives each request an id: in `ctx.locals.requestId`, in a response header, and in the access and
 * error logs.
 *
 * @example
 * router.use(requestId(), accessLog());
 */
export function requestId(options: RequestIdOptions = {}): NodeMiddleware {
  const { header = 'x-request-id', trust = true, generate = randomUUID } = options;
  const name = header.toLowerCase();
  return (req, res, next) => {
    const given = req.headers[name];
    const id = trust && typeof given === 'string' && PLAIN_ID.test(given) ? given : generate();
    localsOf(res)['requestId'] = id;
    res.setHeader(name, id);
    next();
  };
}
