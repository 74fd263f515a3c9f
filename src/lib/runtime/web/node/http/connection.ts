// Node's HTTP/2 requests and responses pass for those of HTTP/1.1, but for what is asked here.
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { ServerHttp2Stream } from 'node:http2';

/** HTTP/2 forbids them, and Node throws if one is set. */
const CONNECTION_HEADERS =
  /^(?:connection|keep-alive|proxy-connection|transfer-encoding|upgrade)$/i;

function http2StreamOf(message: IncomingMessage | ServerResponse): ServerHttp2Stream | undefined {
  const req = 'req' in message ? message.req : message;
  return req.httpVersionMajor === 2 ? (req as { stream?: ServerHttp2Stream }).stream : undefined;
}

export function hasBody(req: IncomingMessage): boolean {
  const { 'content-length': length, 'transfer-encoding': chunked } = req.headers;
  if (length === undefined && http2StreamOf(req)?.endAfterHeaders === false) return true;
  return Number(length) > 0 || chunked !== undefined;
}

/** Whether the rest of the request can no longer be read. */
export function isCutOff(req: IncomingMessage): boolean {
  return http2StreamOf(req)?.aborted ?? req.destroyed;
}

/** Whether an HTTP/2 client has cancelled its request. Node emits `end` for its body all the same. */
export function wasCancelled(req: IncomingMessage): boolean {
  return http2StreamOf(req)?.aborted === true;
}

/** Whether nothing more can be sent. */
export function isClosed(res: ServerResponse): boolean {
  const stream = http2StreamOf(res);
  return stream ? stream.closed || stream.destroyed : res.destroyed;
}

/** Whether an HTTP/2 response was reset before its end. Node reports it as finished all the same. */
export function wasReset(res: ServerResponse): boolean {
  const stream = http2StreamOf(res);
  return stream !== undefined && (stream.aborted || Boolean(stream.rstCode));
}

export function needsDrain(res: ServerResponse): boolean {
  return (http2StreamOf(res) ?? res).writableNeedDrain;
}

export function canSendHeader(res: ServerResponse, name: string): boolean {
  return !http2StreamOf(res) || !CONNECTION_HEADERS.test(name);
}

/** Breaks a response off, so that the client does not take it for complete. */
export function breakOff(res: ServerResponse): void {
  // Without an error, HTTP/2 would tell the client that all is well.
  res.destroy(http2StreamOf(res) && new Error('The response was broken off'));
}
