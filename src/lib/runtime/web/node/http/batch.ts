import type { AsyncResource } from 'node:async_hooks';
import type { IncomingMessage } from 'node:http';
// Imported, so that a test's fake timers do not stop the server.
import { setImmediate } from 'node:timers';

interface Turn {
  /** Keeps each request's `AsyncLocalStorage` its own. */
  readonly resource: AsyncResource;
  readonly work: () => void;
}

let waiting: Turn[] = [];

/**
 * Runs `work`, which must not throw, once Node has read every socket that is ready now. A busy
 * server is much faster when it reads many requests and then answers them, than one by one.
 */
export function inBatch(req: IncomingMessage, resource: AsyncResource, work: () => void): void {
  // TLS reads a half-close together with the request, and Node then sends no later answer.
  if (req.socket && 'encrypted' in req.socket) return resource.runInAsyncScope(work);
  if (waiting.length === 0) setImmediate(runWaiting);
  waiting.push({ resource, work });
}

function runWaiting(): void {
  const turns = waiting;
  waiting = [];
  for (const { resource, work } of turns) resource.runInAsyncScope(work);
}
