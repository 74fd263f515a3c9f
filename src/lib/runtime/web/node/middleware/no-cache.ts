import type { NodeMiddleware } from '../http/middleware.js';

/**
 * Tells browsers and proxies not to keep the response, and never answers with a 304.
 *
 * @example
 * router.group('/account', (account) => account.use(noCache()));
 */
export function noCache(): NodeMiddleware {
  return (req, res, next) => {
    // `If-Match` and `If-Range` stay: they guard against lost updates and spliced files.
    if (req.method === 'GET' || req.method === 'HEAD') {
      delete req.headers['if-none-match'];
      delete req.headers['if-modified-since'];
    }
    res.setHeader('cache-control', 'no-store, no-cache, must-revalidate, private, max-age=0');
    res.setHeader('pragma', 'no-cache');
    res.setHeader('expires', 'Thu, 01 Jan 1970 00:00:00 GMT');
    res.setHeader('x-accel-expires', '0');
    next();
  };
}
