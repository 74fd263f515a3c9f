import type { Segment } from '../model.js';

const PARAMETER = /^(?:\{([A-Za-z_][\w.-]*?)(\.\.\.)?\}|:([A-Za-z_][\w.-]*)(\*)?)$/;

export interface PathSegment extends Segment {
  /** Offsets in the path's text. */
  readonly start: number;
  readonly end: number;
}

export interface PathMistake {
  readonly reason: string;
  readonly start: number;
  readonly end: number;
}

/** Splits a path of either style into its segments, or says what is wrong with it. */
export function parsePath(path: string): PathSegment[] | PathMistake {
  if (!path.startsWith('/'))
    return { reason: "it must start with '/'", start: 0, end: path.length };
  const segments: PathSegment[] = [];
  let start = 1;
  for (const text of path.slice(1).split('/')) {
    const end = start + text.length;
    const segment = { start, end, ...classify(text) };
    const reason = mistakeIn(segment, segments, end === path.length);
    if (reason) return { reason, start, end };
    segments.push(segment);
    start = end + 1;
  }
  return segments;
}

function classify(text: string): Segment {
  const [, braced, dots, colon, star] = PARAMETER.exec(text) ?? [];
  const name = braced ?? colon;
  if (name === undefined) return { kind: 'static', text };
  return { kind: dots || star ? 'rest' : 'parameter', text: name };
}

function mistakeIn(segment: Segment, before: Segment[], isLast: boolean): string | undefined {
  const { kind, text } = segment;
  if (kind !== 'static') {
    if (kind === 'rest' && !isLast) return `'${text}' takes the rest, so it must come last`;
    const isRepeated = before.some((other) => other.kind !== 'static' && other.text === text);
    return isRepeated ? `the parameter '${text}' appears twice` : undefined;
  }
  if (text === '') return isLast ? undefined : 'it has an empty segment';
  if (text === '.' || text === '..') return `clients remove the segment '${text}'`;
  if (text.includes('?')) return 'it cannot hold a query; bind a field with query="name"';
  if (/^:|[{}*]/.test(text)) {
    return 'a parameter is a whole segment, written {name} or :name, or last {name...} or :name*';
  }
  const forbidden = /[#%\\\s\p{Cc}\p{Surrogate}]/u.exec(text);
  return forbidden ? `it cannot hold ${JSON.stringify(forbidden[0])}` : undefined;
}
