import type { HandlerContext } from '../handler-context.js';
import { originalUrl } from '../middleware.js';
import { splitTarget } from '../protocol/target.js';
import { PASS, type AnyHandler } from '../routing/endpoint.js';
import { sendLocated, type CacheOptions } from './files.js';
import { existingFolder } from './folder.js';
import { locate } from './locate.js';

/**
 * How `router.static` serves its folder.
 *
 * @example
 * router.static('/assets', 'public', { maxAge: 31_536_000, immutable: true, index: false });
 */
export interface StaticOptions extends CacheOptions {
  /** The file that stands for a folder. `index.html` by default. */
  readonly index?: string | false | undefined;
}

/** The handler of a route whose pattern ends in `*`. */
export function serveFolder(dir: string | URL, options: StaticOptions): AnyHandler {
  const root = existingFolder(dir, 'static files');
  const { index = 'index.html' } = options;

  return async (context: HandlerContext) => {
    const relative = context.params['*'] ?? '';
    const found = await locate(root, relative);
    if (!found) return PASS;
    if (!found.isFolder) return sendLocated(context, found.path, options);

    const page = index === false ? undefined : await locate(root, `${relative}/${index}`);
    if (!page || page.isFolder) return PASS;
    const { path, query } = splitTarget(originalUrl(context.req));
    if (path.endsWith('/')) return sendLocated(context, page.path, options);
    // The page's relative links need the slash. A relative target can never name another host.
    const name = path.slice(path.lastIndexOf('/') + 1);
    return context.redirect(`./${name}/${query && `?${query}`}`, 301);
  };
}
