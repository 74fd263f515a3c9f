// A stream that is handed over as a file's content is ours to close, even if it is never sent.
import { isObject } from './objects.js';

interface HeldSource {
  on?(event: string, listener: () => void): void;
  destroy?(): void;
  cancel?(): Promise<void>;
}

/** A file lies at most this deep: in a struct or a list, in a request or in `{ status, body }`. */
const FILE_DEPTH = 3;

function sourcesIn(value: unknown, depth: number): HeldSource[] {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return [];
  if (isObject(value) && ('getReader' in value || Symbol.asyncIterator in value)) return [value];
  return depth < 0 ? [] : Object.values(value).flatMap((inner) => sourcesIn(inner, depth - 1));
}

/** Takes charge of the streams in a request or a result. The function that it returns closes them. */
export function holdSources(value: unknown): () => void {
  const sources = sourcesIn(value, FILE_DEPTH);
  // Node ends the process at an error that comes before reading starts, unless someone listens.
  for (const source of sources) source.on?.('error', () => undefined);
  return () => {
    for (const source of sources) {
      source.destroy?.();
      source.cancel?.().catch(() => undefined);
    }
  };
}
