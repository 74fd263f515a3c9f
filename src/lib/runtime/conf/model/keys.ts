import { compareText } from '../../../base/compare-text.js';

/** A name, or the index of a list element. */
export type Segment = string | number;
export type Path = readonly Segment[];

const PLAIN_NAME = /^[^.[\]]+$/;
const STEP = /(?:^|\.)([^.[\]]+)|\.?\[(?:(\d+)|("(?:[^"\\]|\\.)*")|([^[\]]+))\]/y;

/**
 * Splits `db.hosts[0].name`. Brackets also keep a name whole, as in `routes[a.b]` or `odd["[x]"]`.
 * Gives `undefined` for text that is no key.
 */
export function parseKey(key: string): Segment[] | undefined {
  if (PLAIN_NAME.test(key)) return [key];
  if (key.startsWith('.')) return undefined;
  const path: Segment[] = [];
  for (STEP.lastIndex = 0; STEP.lastIndex < key.length;) {
    const match = STEP.exec(key);
    if (!match) return undefined;
    const [, name, index, quoted, bracketed = ''] = match;
    if (index !== undefined) path.push(Number(index));
    else path.push(name ?? unquote(quoted) ?? quoted ?? bracketed);
  }
  return path;
}

function unquote(quoted: string | undefined): string | undefined {
  try {
    return quoted && (JSON.parse(quoted) as string);
  } catch {
    return undefined;
  }
}

/** As `parseKey`, but text that is no path, such as `.hidden`, is one name. The root is `''`. */
export function toPath(key: string): Segment[] {
  return parseKey(key) ?? [key];
}

/** A file's empty key is a name, and not the root. */
export function pathOfFileKey(key: string): Path {
  return key === '' ? [key] : toPath(key);
}

export function childKey(parent: string, segment: Segment): string {
  if (typeof segment === 'number') return `${parent}[${segment}]`;
  if (PLAIN_NAME.test(segment)) return parent === '' ? segment : `${parent}.${segment}`;
  const needsQuotes = segment === '' || /^"|[[\]]/.test(segment);
  return `${parent}[${needsQuotes ? JSON.stringify(segment) : segment}]`;
}

export function formatKey(path: Path): string {
  return path.reduce<string>(childKey, '');
}

/** Indexes first and by number, then names by code unit, so that no locale matters. */
export function compareSegments(a: Segment, b: Segment): number {
  if (typeof a === 'number') return typeof b === 'number' ? a - b : -1;
  if (typeof b === 'number') return 1;
  return compareText(a, b);
}

export function startsWithPath(path: Path, prefix: Path): boolean {
  return prefix.every((segment, index) => path[index] === segment);
}
