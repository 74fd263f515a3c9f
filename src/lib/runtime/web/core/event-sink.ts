export const STREAM_HEADERS = {
  'content-type': 'text/event-stream',
  // These ask compressors and proxies to pass each event on at once.
  'cache-control': 'no-cache, no-transform',
  'x-accel-buffering': 'no',
};

/** A host's end of a stream. Its first text starts the response, and text after the end is dropped. */
export interface EventSink {
  /** Whether the client has yet to take what was written. */
  readonly isBackedUp: boolean;
  /** Returns whether there is room for more. */
  write(content: string | Uint8Array): boolean;
  /** Resolves when there is room again, and other requests have had a turn. */
  drained(): Promise<void>;
  end(text: string): void;
  /** Breaks the response off. */
  cut(): void;
}
