// A busy server is faster when it reads all the requests that are ready and then answers them, than
// when it switches between reading and answering.
import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import timers from 'node:timers';

// Taken now, so that a test's fake timers do not stop the server.
const { setImmediate } = timers;

/** Node's HTTP/1 server puts its parser on each socket. No other host does. */
type ParsedSocket = Socket & { parser?: { incoming?: unknown } | null };

/** Whether a request that has been read whole can wait, with no change to what any client sees. */
export function canJoinBatch(req: IncomingMessage): boolean {
  const socket = req.socket as ParsedSocket | undefined;
  // A request that was pipelined behind this one would overtake it.
  if (socket?.parser?.incoming !== req) return false;
  // TLS reports a half-close even on a paused socket.
  return !('encrypted' in socket) && !socket.isPaused();
}

/**
 * Runs `work`, which must not throw, once Node has read the other sockets that are ready. Each
 * request has a callback of its own, so an async handler answers before the next one starts.
 */
export function joinBatch({ socket }: IncomingMessage, work: () => void): void {
  // Node sends no answer once it has read a half-close.
  socket.pause();
  setImmediate(() => {
    socket.resume();
    work();
  });
}
