import type { IncomingMessage, ServerResponse } from 'node:http';
import type { HttpError } from '../../core/http-error.js';
import { CONTENT_HEADERS, contentOf, toHttpError, type Origin } from '../../core/problem.js';
import type { Logger } from '../../core/settings.js';
import { breakOff, canSendHeader } from './connection.js';
import { originalUrl, type WithLocals } from './middleware.js';

/** How long a rejected upload may go on, so that its sender gets to read the rejection. */
const LINGER_MILLISECONDS = 5000;

const failureListeners = new WeakMap<ServerResponse, Origin['onFailure']>();

const answeredInText = new WeakSet<ServerResponse>();

/** Makes the errors of this request plain text, as a route with `hasTextErrors` asks. */
export function useTextErrors(res: ServerResponse): void {
  answeredInText.add(res);
}

/** Tells `listener` of each error of this request that is logged. */
export function watchFailures(res: ServerResponse, listener: (error: unknown) => void): void {
  failureListeners.set(res, listener);
}

export function originOf(req: IncomingMessage, res: WithLocals): Origin {
  const requestId = res.locals?.requestId;
  const onFailure = failureListeners.get(res);
  return { method: req.method, url: originalUrl(req), requestId, onFailure };
}

/** Answers with a problem response, or cuts the connection if the headers have gone out. */
export function fail(
  error: unknown,
  req: IncomingMessage,
  res: ServerResponse,
  logger: Logger,
): void {
  const origin = originOf(req, res);
  const httpError = toHttpError(error, origin, logger);
  if (res.headersSent) {
    if (!res.writableEnded) breakOff(res);
    return;
  }
  try {
    sendProblem(httpError, res);
  } catch (unsendable) {
    sendProblem(toHttpError(unsendable, origin, logger), res);
  }
  discardRest(req);
}

/** Swaps the headers that describe the intended content for those of the error. */
export function setErrorHeaders({ headers }: HttpError, res: ServerResponse): void {
  for (const name of CONTENT_HEADERS) res.removeHeader(name);
  for (const [name, value] of Object.entries(headers)) {
    if (canSendHeader(res, name)) res.setHeader(name, value);
  }
}

function sendProblem(error: HttpError, res: ServerResponse): void {
  const { type, text = '' } = contentOf(error, answeredInText.has(res));
  setErrorHeaders(error, res);
  if (type !== undefined) res.setHeader('content-type', type);
  res.setHeader('content-length', Buffer.byteLength(text));
  // With a string, Node would write the headers as UTF-8 too.
  res.writeHead(error.status).end(Buffer.from(text));
}

/** Closing at once would reset the connection, and the sender would lose the response. */
export function discardRest(req: IncomingMessage): void {
  const { socket } = req;
  // A request that a stream helper has destroyed has no socket.
  if (req.complete || !socket || socket.destroyed) return;
  const timer = setTimeout(() => socket.destroy(), LINGER_MILLISECONDS).unref();
  function stop(): void {
    clearTimeout(timer);
    socket.off('close', stop);
  }
  socket.once('close', stop);
  req.once('end', stop).resume();
}
