// The attributes of OpenTelemetry's semantic conventions for HTTP.
import type { Attributes } from '@opentelemetry/api';
import type { IncomingMessage } from 'node:http';
import { splitTarget } from '../web/core/target.js';

/** Stands for a method that is not known, since a client may send any. */
export const OTHER_METHOD = '_OTHER';

const KNOWN_METHODS = 'CONNECT,DELETE,GET,HEAD,OPTIONS,PATCH,POST,PUT,QUERY,TRACE';
const HOST = /^(?:\[(.+)\]|([^:]+))(?::(\d{1,5}))?$/;

export function knownMethods(): Set<string> {
  const list = process.env.OTEL_INSTRUMENTATION_HTTP_KNOWN_METHODS || KNOWN_METHODS;
  return new Set(list.split(',').map((method) => method.trim()));
}

/** Those that can label a metric, because each has few values. */
export function requestLabels(req: IncomingMessage, method: string): Attributes {
  return {
    'http.request.method': method,
    'url.scheme': 'http',
    'network.protocol.version': req.httpVersion,
  };
}

/** Those that only a span may have. */
export function requestDetails(req: IncomingMessage, method: string): Attributes {
  const { path, query } = splitTarget(req.url);
  const { remoteAddress, remotePort } = req.socket;
  const [, ipv6, name, port = 80] = HOST.exec(req.headers.host ?? '') ?? [];
  const host = ipv6 ?? name;
  return {
    'http.request.method_original': method === req.method ? undefined : req.method,
    'url.path': path,
    'url.query': query === '' ? undefined : withoutValues(query),
    'server.address': host,
    'server.port': host === undefined ? undefined : Number(port),
    'client.address': remoteAddress,
    'network.peer.address': remoteAddress,
    'network.peer.port': remotePort,
    'user_agent.original': req.headers['user-agent'],
  };
}

/** What replaces the URL in the span of an outgoing request. */
export function outgoingUrl({
  origin,
  path: target,
}: {
  origin: string;
  path: string;
}): Attributes {
  const { path, query } = splitTarget(target);
  if (query === '') return {};
  const redacted = withoutValues(query);
  return { 'url.full': `${origin}${path}?${redacted}`, 'url.query': redacted };
}

/** A query may hold secrets, so only its names are kept. */
function withoutValues(query: string): string {
  return query
    .split('&')
    .map((pair) => `${pair.slice(0, pair.indexOf('=') + 1)}REDACTED`)
    .join('&');
}
