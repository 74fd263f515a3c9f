import type { Middleware } from '../../../runtime/web/index.js';

/**
 * Lets any page send any header, and read those that are `exposed`. Only a preflight is answered
 * here, so an rpc can still have the method OPTIONS.
 */
export function allowAnyOrigin(exposed: readonly string[]): Middleware {
  return (req, res, next) => {
    const { origin } = req.headers;
    const method = req.headers['access-control-request-method'];
    res.setHeader('vary', 'Origin, Prefer');
    if (origin === undefined) return next();
    res.setHeader('access-control-allow-origin', origin);
    res.setHeader('access-control-allow-credentials', 'true');
    res.setHeader('access-control-expose-headers', exposed.join(', '));
    if (req.method !== 'OPTIONS' || method === undefined) return next();
    res.setHeader('access-control-allow-methods', method);
    res.setHeader(
      'access-control-allow-headers',
      req.headers['access-control-request-headers'] ?? '',
    );
    res.writeHead(204).end();
  };
}
