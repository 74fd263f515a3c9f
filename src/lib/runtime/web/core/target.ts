const ORIGIN = /^https?:\/\/[^/?#]*/i;

/** A request's URL, still percent-encoded. */
export interface Target {
  readonly path: string;
  readonly query: string;
}

/** Takes a path with a query, or a whole URL as proxies and fetch hosts give it. */
export function splitTarget(url = '/'): Target {
  const relative = url[0] === '/' ? url : url.replace(ORIGIN, '');
  const hash = relative.indexOf('#');
  const text = hash === -1 ? relative : relative.slice(0, hash);
  const mark = text.indexOf('?');
  if (mark === -1) return { path: text || '/', query: '' };
  return { path: text.slice(0, mark) || '/', query: text.slice(mark + 1) };
}
