// HTTP requests to a centre. Each has a connection of its own, so none can have gone stale.
import fs from 'node:fs';
import http, { type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';
import https from 'node:https';
import path from 'node:path';
import { errorCode, failureReason } from '../../../base/file-system.js';
import { tooLarge } from './content.js';
import type { TlsSettings } from './settings.js';

const REASONS = new Map([
  ['ECONNREFUSED', 'the connection was refused'],
  ['ECONNRESET', 'the connection was closed unexpectedly'],
  ['EPIPE', 'the connection was closed unexpectedly'],
  ['ENOTFOUND', 'its host name is unknown'],
  ['EPROTO', 'the TLS handshake failed'],
]);

export interface Request {
  readonly headers: OutgoingHttpHeaders;
  /** If there is a body, the request is a POST. */
  readonly body?: string;
  readonly tls: Partial<TlsSettings> | undefined;
  /** What the paths in `tls` are relative to. */
  readonly cwd: string | undefined;
  /** Closes the connection. */
  readonly signal: AbortSignal;
}

export function send(url: URL, request: Request): Promise<IncomingMessage> {
  const { body, signal } = request;
  const options = {
    method: body === undefined ? 'GET' : 'POST',
    // With `close`, a server may omit the length, and then truncation cannot be detected.
    headers: { connection: 'keep-alive', ...request.headers },
    agent: false,
    signal,
  };
  return new Promise((resolve, reject) => {
    const outgoing =
      url.protocol === 'https:'
        ? https.request(url, { ...options, ...tlsOptions(request) })
        : http.request(url, options);
    outgoing.on('response', resolve).on('error', (error) => reject(inPlainWords(error)));
    outgoing.end(body);
  });
}

/** The files are read for each connection, so a renewed certificate needs no restart. */
function tlsOptions({ tls = {}, cwd = '' }: Request): https.RequestOptions {
  function pem(name: 'ca' | 'cert' | 'key'): string | undefined {
    const setting = tls[name];
    if (!setting || setting.includes('-----BEGIN')) return setting || undefined;
    try {
      return fs.readFileSync(path.resolve(cwd, setting), 'utf8');
    } catch (error) {
      throw new Error(`cannot read tls.${name}: ${failureReason(error)}`, { cause: error });
    }
  }
  const { passphrase, servername } = tls;
  const names = { ...(passphrase && { passphrase }), ...(servername && { servername }) };
  return { ca: pem('ca'), cert: pem('cert'), key: pem('key'), ...names };
}

function inPlainWords(error: Error & { library?: string; reason?: string }): Error {
  // OpenSSL's own message has a thread's number, which would make each failure look new.
  const own = error.library ? `TLS failed: ${error.reason}` : error.message;
  const reason = REASONS.get(errorCode(error) ?? '') ?? own;
  return new Error(reason || errorCode(error), { cause: error });
}

export async function* chunksOf(response: IncomingMessage): AsyncGenerator<Buffer> {
  try {
    yield* response as AsyncIterable<Buffer>;
  } catch (error) {
    throw new Error('the response was truncated', { cause: error });
  }
}

export async function readBody(response: IncomingMessage, limit: number): Promise<Buffer> {
  if (Number(response.headers['content-length']) > limit) throw tooLarge();
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunksOf(response)) {
    size += chunk.length;
    if (size > limit) throw tooLarge();
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export function describeStatus({ statusCode = 0 }: IncomingMessage): string {
  return `it answered ${statusCode} ${http.STATUS_CODES[statusCode] ?? ''}`.trimEnd();
}
