import { splitTarget } from '../../core/target.js';
import type { HandlerContext } from '../handler/handler-context.js';
import { originalUrl } from '../http/middleware.js';
import { sendLocated, type CacheOptions } from '../rendering/files.js';
import { existingFolder } from '../rendering/folder.js';
import { locate } from '../rendering/locate.js';
import { PASS, type HandlerEndpoint } from './endpoint.js';

/**
 * How `router.static` serves its folder.
 *
 * @example
 * router.static('/assets', 'public', { maxAge: 31_536_000, immutable: true, index: false });
 */
export interface StaticOptions extends CacheOptions {
  /** The file to serve when a folder is requested. `index.html` by default. */
  readonly index?: string | false | undefined;
}

interface Page {
  readonly file: string;
  /** Whether it stands for the folder that was asked for. */
  readonly isIndex: boolean;
}

/** Serves a route whose pattern ends in `*`. */
export function serveFolder(
  dir: string | URL,
  options: StaticOptions,
): Pick<HandlerEndpoint, 'handler' | 'holds'> {
  const root = existingFolder(dir, 'static files');
  const { index = 'index.html' } = options;

  async function find(context: HandlerContext): Promise<Page | undefined> {
    const relative = context.params['*'] ?? '';
    const found = isPlain(relative, context.path) ? await locate(root, relative) : undefined;
    if (!found) return undefined;
    if (!found.isFolder) return { file: found.path, isIndex: false };
    const page = index === false ? undefined : await locate(root, `${relative}/${index}`);
    return page && !page.isFolder ? { file: page.path, isIndex: true } : undefined;
  }

  async function handler(context: HandlerContext): Promise<unknown> {
    const page = await find(context);
    if (!page) return PASS;
    const { path, query } = splitTarget(originalUrl(context.req));
    if (!page.isIndex || path.endsWith('/')) return sendLocated(context.node, page.file, options);
    // The page's relative links need the slash. A relative target can never name another host.
    const name = path.slice(path.lastIndexOf('/') + 1);
    return context.redirect(`./${name}/${query && `?${query}`}`, 301);
  }

  return { handler, holds: async (context) => (await find(context)) !== undefined };
}

/**
 * Whether the file system divides the rest of a path as the router did. If not, `//admin/a` or
 * `/admin%2Fa` would get a file past the group that guards `/admin`.
 */
function isPlain(relative: string, requestPath: string): boolean {
  const segments = relative.split('/');
  if (segments.slice(0, -1).includes('') || segments.includes('.')) return false;
  const asSent = requestPath.split('/').slice(-segments.length).join('/');
  return !relative.includes('\\') && !/%2f/i.test(asSent);
}
