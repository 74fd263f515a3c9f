import type { Middleware } from '../../../runtime/web/index.js';

/** Only a preflight is answered here, so an rpc can still have the method OPTIONS. */
export const allowAnyOrigin: Middleware = (req, res, next) => {
  const { origin } = req.headers;
  const method = req.headers['access-control-request-method'];
  res.setHeader('vary', 'Origin');
  if (origin === undefined) return next();
  res.setHeader('access-control-allow-origin', origin);
  res.setHeader('access-control-allow-credentials', 'true');
  if (req.method !== 'OPTIONS' || method === undefined) return next();
  res.setHeader('access-control-allow-methods', method);
  res.setHeader(
    'access-control-allow-headers',
    req.headers['access-control-request-headers'] ?? '',
  );
  res.writeHead(204).end();
};
