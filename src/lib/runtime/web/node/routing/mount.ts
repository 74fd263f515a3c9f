import { parsePattern } from '../../core/pattern.js';
import { splitTarget } from '../../core/target.js';
import { MOUNT_PATTERN, type RoutedRequest } from '../http/matched-route.js';
import { originalUrl, type Middleware } from '../http/middleware.js';

type MountedRequest = RoutedRequest & { originalUrl?: string; baseUrl?: string | undefined };

/** Moves the prefix from `req.url` to `req.baseUrl` while `listener` has the request, as Express does. */
export function mountedAt(prefix: string, listener: Middleware): Middleware {
  const depth = prefix === '' ? 0 : parsePattern(prefix).length;
  return (req: MountedRequest, res, next) => {
    const { url, baseUrl, [MOUNT_PATTERN]: pattern } = req;
    const { path, query } = splitTarget(url);
    const segments = path.split('/');
    req.originalUrl = originalUrl(req);
    req.baseUrl = (baseUrl ?? '') + segments.slice(0, depth + 1).join('/');
    req[MOUNT_PATTERN] = (pattern ?? '') + prefix;
    req.url = `/${segments.slice(depth + 1).join('/')}${query && `?${query}`}`;
    return listener(req, res, (error) => {
      Object.assign(req, { url, baseUrl, [MOUNT_PATTERN]: pattern });
      next(error);
    });
  };
}
