import type { Path } from '../model/keys.js';

/**
 * Flat keys do not say whether a number is an index, as in `hosts/1`, or a name, as in `errors/404`.
 * It is an index where the same parent has a `0`. The result tells that for a path's segment.
 */
export function indexesAmong(paths: readonly Path[]): (path: Path, depth: number) => boolean {
  const parentAt = (path: Path, depth: number): string => JSON.stringify(path.slice(0, depth));
  const lists = new Set(
    paths.flatMap((path) =>
      path.flatMap((segment, depth) => (String(segment) === '0' ? parentAt(path, depth) : [])),
    ),
  );
  return (path, depth) =>
    depth > 0 && /^(0|[1-9]\d*)$/.test(String(path[depth])) && lists.has(parentAt(path, depth));
}
