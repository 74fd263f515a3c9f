import type { PullMode, RemoteReader } from './layer.js';

/** Reads each source at most once, however many loads share the reader. */
export function readRemoteOnce(mode: PullMode): RemoteReader {
  let reader: Promise<RemoteReader> | undefined;
  return async (request) => {
    reader ??= import('./pull-once.js').then(({ createReader }) => createReader(mode));
    return (await reader)(request);
  };
}
