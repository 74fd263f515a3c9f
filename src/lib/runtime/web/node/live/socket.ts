/**
 * An open WebSocket. A text message is a string, and a binary one a `Buffer`. Take them with
 * `for await`, which reads no faster than the loop runs, or with `on('message')`.
 *
 * @example
 * router.websocket('/echo', async (socket) => {
 *   for await (const message of socket) await socket.send(message);
 * });
 */
export interface Socket extends AsyncIterable<string | Buffer> {
  /** The subprotocol that was agreed on, or the empty string. */
  readonly protocol: string;
  readonly isOpen: boolean;
  /** The number of bytes that are queued but not yet written to the network. */
  readonly bufferedAmount: number;
  /** Resolves when the message has been written, or the socket has closed. It never rejects. */
  send(message: string | Uint8Array): Promise<void>;
  close(code?: number, reason?: string): void;
  /** A listener may be async. If it throws, the error is logged and the socket closed. */
  on<Name extends keyof SocketEvents>(event: Name, listener: SocketEvents[Name]): this;
  off<Name extends keyof SocketEvents>(event: Name, listener: SocketEvents[Name]): this;
}

export interface SocketEvents {
  message: (message: string | Buffer) => unknown;
  close: (code: number, reason: string) => unknown;
  /** The client violated the protocol or exceeded a limit. `close` follows. */
  error: (error: Error) => unknown;
}
