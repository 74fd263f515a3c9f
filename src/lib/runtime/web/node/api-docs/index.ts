import { createHash } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { splitTarget } from '../../core/target.js';
import { originalUrl, type NodeMiddleware } from '../http/middleware.js';
import { describeListener } from '../http/outline.js';
import {
  contentPolicy,
  DOCUMENT_FILE,
  pageHtml,
  SIGN_IN_FILE,
  SIGN_IN_PAGE,
  START_SCRIPT,
} from './page.js';
import { signsInElsewhere, tokenOrigins, type SecuritySchemes } from './sign-in.js';

export interface ApiDocsOptions {
  /** Where the page is, below the router. `/docs` by default. */
  readonly path?: string;
}

interface OpenApi {
  readonly openapi?: unknown;
  readonly info?: { readonly title?: unknown };
  readonly servers?: unknown;
  readonly components?: { readonly securitySchemes?: SecuritySchemes };
}

interface File {
  readonly type: string;
  readonly text: () => string | Promise<string>;
}

const OPENER_POLICY = 'cross-origin-opener-policy';

const viewer = (): Promise<typeof import('./viewer.js')> => import('./viewer.js');

/**
 * Middleware that shows an OpenAPI document at `/docs`, where each operation can be tried out. The
 * document is an object or its JSON text, and is served at `/docs/openapi.json`.
 *
 * @example
 * import document from './gen/openapi.json' with { type: 'json' };
 * createRouter().use(apiDocs(document)).service(routes(service));
 */
export function apiDocs(document: object | string, options: ApiDocsOptions = {}): NodeMiddleware {
  const { info, servers, components } = checkDocument(document);
  const schemes = components?.securitySchemes ?? {};
  const policy = contentPolicy(servers === undefined ? tokenOrigins(schemes) : ['*']);
  const base = checkPath(options.path ?? '/docs');
  const json = typeof document === 'string' ? document : JSON.stringify(document);
  const title = typeof info?.title === 'string' ? info.title : 'API';
  const root = '../'.repeat(base.split('/').length - 1) || './';
  const files = new Map<string, File>([
    [DOCUMENT_FILE, { type: 'application/json', text: () => json }],
    ['start.js', { type: 'text/javascript', text: () => START_SCRIPT }],
    ['swagger-ui.js', { type: 'text/javascript', text: async () => (await viewer()).script }],
    ['swagger-ui.css', { type: 'text/css', text: async () => (await viewer()).styles }],
  ]);
  const opensPopup = signsInElsewhere(schemes);
  if (opensPopup) {
    const script = async (): Promise<string> => (await viewer()).signInScript;
    files.set(SIGN_IN_FILE, { type: 'text/html', text: () => SIGN_IN_PAGE });
    files.set('oauth2-redirect.js', { type: 'text/javascript', text: script });
  }

  const middleware: NodeMiddleware = (req, res, next) => {
    const { path } = splitTarget(req.url);
    if ((req.method !== 'GET' && req.method !== 'HEAD') || !path.startsWith(base)) return next();
    if (path === base || path === `${base}/`) {
      res.setHeader('content-security-policy', policy);
      // A stricter policy, such as helmet's, would cut the page off from the window that signs in.
      if (opensPopup) res.setHeader(OPENER_POLICY, 'same-origin-allow-popups');
      return send(req, res, 'text/html', pageHtml(title, { files: linkToFiles(req), root }));
    }
    const file = path[base.length] === '/' && files.get(path.slice(base.length + 1));
    if (!file) return next();
    if (path.endsWith(SIGN_IN_FILE)) res.setHeader(OPENER_POLICY, 'unsafe-none');
    Promise.resolve(file.text())
      .then((text) => send(req, res, file.type, text))
      .catch(next);
  };
  return describeListener(middleware, () => ({ docs: base }));
}

function checkDocument(document: object | string): OpenApi {
  const isJson = typeof document === 'string' && document.trimStart().startsWith('{');
  const parsed = (isJson ? JSON.parse(document) : document) as OpenApi | null | undefined;
  if (typeof parsed?.openapi === 'string') return parsed;
  throw new TypeError(
    'apiDocs() takes an OpenAPI document, as an object or as JSON text; `gs http-gen --openapi` writes one',
  );
}

/** The path as requests spell it, without a last slash. */
function checkPath(path: string): string {
  if (/^\/(?!\/)[^?#]*$/.test(path)) return encodeURI(path).replace(/\/$/, '');
  throw new TypeError(`The path of apiDocs() must be like '/docs', not '${path}'`);
}

/** A relative link, which holds behind any prefix. A mount may have changed how `url` ends. */
function linkToFiles(req: IncomingMessage): string {
  const lastSegment = splitTarget(originalUrl(req)).path.replace(/^.*\//, '');
  return lastSegment ? `./${lastSegment}/` : './';
}

function send(req: IncomingMessage, res: ServerResponse, type: string, text: string): void {
  const etag = `"${createHash('sha256').update(text).digest('base64url')}"`;
  res.setHeader('etag', etag);
  res.setHeader('cache-control', 'no-cache');
  if (req.headers['if-none-match']?.includes(etag)) {
    res.writeHead(304).end();
    return;
  }
  res.setHeader('content-type', `${type}; charset=utf-8`);
  res.setHeader('content-length', Buffer.byteLength(text));
  res.setHeader('x-content-type-options', 'nosniff');
  res.end(req.method === 'HEAD' ? undefined : text);
}
