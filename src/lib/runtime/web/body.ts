import { isUtf8 } from 'node:buffer';
import type { IncomingMessage } from 'node:http';
import type { RawBody } from '../../../../templates/typescript/route.js';
import { HttpError } from './http-error.js';
import { formatOf, type BodyFormat } from './media-type.js';
import type { Settings } from './settings.js';
import { malformed, parseUrlEncoded } from './url-encoded.js';

/** Callbacks, because a promise for each request is a measurable part of the hot path. */
export interface BodyReceiver {
  /** An empty body is `undefined`. */
  receive(body: RawBody | undefined): void;
  fail(error: unknown): void;
}

/** Reads and parses a body. If the client leaves first, the receiver hears nothing. */
export function readBody(req: IncomingMessage, settings: Settings, receiver: BodyReceiver): void {
  const { headers } = req;
  const format = formatOf(headers['content-type'], headers['content-encoding']);
  if (req.readableEnded) return takeParsedBody(req, format, receiver);

  const limit = format === 'multipart' ? settings.multipartLimit : settings.bodyLimit;
  if (Number(headers['content-length']) > limit) return receiver.fail(tooLarge(limit));

  const chunks: Buffer[] = [];
  let size = 0;

  function onData(chunk: Buffer): void {
    size += chunk.length;
    chunks.push(chunk);
    if (size <= limit && typeof format === 'string') return;
    chunks.length = 0;
    req.off('data', onData).off('end', onEnd);
    receiver.fail(typeof format === 'string' ? tooLarge(limit) : format);
  }

  function onEnd(): void {
    const bytes = chunks.length === 1 && chunks[0] ? chunks[0] : Buffer.concat(chunks, size);
    deliver(bytes, format, req, receiver);
  }

  req.on('data', onData).on('end', onEnd);
}

function tooLarge(limit: number): HttpError {
  return new HttpError(413, `The body is larger than the limit of ${limit} bytes.`);
}

function deliver(
  bytes: Buffer,
  format: BodyFormat | HttpError,
  req: IncomingMessage,
  receiver: BodyReceiver,
): void {
  if (bytes.length === 0) return receiver.receive(undefined);
  if (typeof format !== 'string') return receiver.fail(format);
  if (format === 'multipart') {
    import('./multipart.js')
      .then(({ parseMultipart }) => parseMultipart(bytes, req.headers['content-type'] ?? ''))
      .then(
        (fields) => receiver.receive({ kind: 'form', fields }),
        (error) => receiver.fail(error),
      );
    return;
  }

  let body: RawBody;
  try {
    body = parseText(bytes, format);
  } catch (error) {
    return receiver.fail(error);
  }
  receiver.receive(body);
}

function parseText(bytes: Buffer, format: 'json' | 'form'): RawBody {
  const decoded = bytes.toString();
  // Decoding puts this character in place of bad bytes, so only then is a check needed.
  if (decoded.includes('\ufffd') && !isUtf8(bytes)) throw malformed('body', 'is not valid UTF-8');
  const text = decoded.startsWith('\ufeff') ? decoded.slice(1) : decoded;
  if (format === 'json') return { kind: 'json', text };
  // `curl -d` calls everything a form. Reading JSON as one would drop every field silently.
  if (/^\s*\{\s*"/.test(text)) {
    throw malformed('body', 'looks like JSON, but its Content-Type is not application/json');
  }
  return { kind: 'form', fields: parseUrlEncoded(text) };
}

/** Middleware such as `express.json()` has read the stream, and left its result in `req.body`. */
function takeParsedBody(
  req: IncomingMessage & { body?: unknown },
  format: BodyFormat | HttpError,
  receiver: BodyReceiver,
): void {
  const { body, headers } = req;
  const isEmpty = !Number(headers['content-length']) && !headers['transfer-encoding'];
  if (isEmpty) return receiver.receive(undefined);
  if (Buffer.isBuffer(body)) return deliver(body, format, req, receiver);
  if (typeof format !== 'string') return receiver.fail(format);
  if (format === 'json' && body !== undefined)
    return receiver.receive({ kind: 'parsed', json: body });
  receiver.fail(new Error('Earlier middleware has read the body. Mount the router before it.'));
}
