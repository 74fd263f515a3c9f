import type { IncomingMessage, ServerResponse } from 'node:http';
import { HttpError } from './http-error.js';
import type { Logger } from './settings.js';

/** How long a refused upload may go on, so that its sender gets to read the refusal. */
const LINGER_MILLISECONDS = 5000;

/** Headers that would describe the response that was meant, and not the problem. */
const CONTENT_HEADERS = ['content-encoding', 'content-disposition', 'content-range', 'etag'];

/** The error as the client may see it. One that is not an `HttpError` is logged and hidden. */
export function toHttpError(error: unknown, req: IncomingMessage, logger: Logger): HttpError {
  const isMeant = error instanceof HttpError;
  if (!isMeant || (error.status >= 500 && error.cause !== undefined)) {
    // The query stays out of the log, since it may hold secrets.
    const [path] = (req.url ?? '').split('?');
    try {
      logger.error({ err: error, method: req.method, path }, `${req.method} ${path} failed`);
    } catch {
      // A broken logger must not take the process down, and there is nowhere left to report it.
    }
  }
  return isMeant ? error : new HttpError(500);
}

/** Answers with a problem response, or cuts the connection if the headers have gone out. */
export function fail(
  error: unknown,
  req: IncomingMessage,
  res: ServerResponse,
  logger: Logger,
): void {
  const httpError = toHttpError(error, req, logger);
  if (res.headersSent) {
    if (!res.writableEnded) res.destroy();
    return;
  }
  try {
    sendProblem(httpError, res);
  } catch (unsendable) {
    sendProblem(toHttpError(unsendable, req, logger), res);
  }
  if (!req.complete) discardRest(req);
}

function sendProblem({ status, problem, headers }: HttpError, res: ServerResponse): void {
  const body = JSON.stringify(problem);
  for (const name of CONTENT_HEADERS) res.removeHeader(name);
  for (const [name, value] of Object.entries(headers)) res.setHeader(name, value);
  res.setHeader('content-type', 'application/problem+json');
  res.setHeader('content-length', Buffer.byteLength(body));
  res.writeHead(status).end(body);
}

/** Closing at once would reset the connection, and the sender would lose the response. */
function discardRest(req: IncomingMessage): void {
  const { socket } = req;
  if (socket.destroyed) return;
  const timer = setTimeout(() => socket.destroy(), LINGER_MILLISECONDS).unref();
  function stop(): void {
    clearTimeout(timer);
    socket.off('close', stop);
  }
  socket.once('close', stop);
  req.once('end', stop).resume();
}
