// http.ServeMux panics at two patterns that overlap unless one lies within the other, as with
// /{a}/x and /y/{b}. The IDL allows those, so they share one wider pattern, and the generated
// router, which every pattern leads to, decides between them.
import type { Method, Rpc, Segment } from '../../idl/model.js';
import { NamePool } from '../../emit/name-pool.js';

interface Pattern {
  readonly method: Method;
  readonly segments: readonly Segment[];
}

export function muxPatterns(rpcs: readonly Rpc[]): string[] {
  const patterns: Pattern[] = [];
  for (const rpc of rpcs) {
    let pattern: Pattern = rpc;
    for (;;) {
      const index = patterns.findIndex((other) => conflicts(pattern, other));
      const [rival] = index === -1 ? [] : patterns.splice(index, 1);
      if (!rival) break;
      pattern = widened(rival, pattern);
    }
    patterns.push(pattern);
  }
  return patterns.map(patternText);
}

function conflicts(a: Pattern, b: Pattern): boolean {
  const sharesMethod = coversMethod(a, b) || coversMethod(b, a);
  return sharesMethod && overlaps(a.segments, b.segments) && covers(a, b) === covers(b, a);
}

function coversMethod(wide: Pattern, narrow: Pattern): boolean {
  return wide.method === narrow.method || (wide.method === 'GET' && narrow.method === 'HEAD');
}

/** Whether `wide` matches whatever `narrow` does, given that neither takes the rest. */
function coversSegment(wide: Segment, narrow: Segment): boolean {
  if (wide.kind === 'parameter') return narrow.text !== '';
  return narrow.kind === 'static' && narrow.text === wide.text;
}

function overlaps(first: readonly Segment[], second: readonly Segment[]): boolean {
  for (const [index, a] of first.entries()) {
    const b = second[index];
    if (!b) return false;
    if (a.kind === 'rest' || b.kind === 'rest') return true;
    if (!coversSegment(a, b) && !coversSegment(b, a)) return false;
  }
  return first.length === second.length;
}

/** Given that they overlap. */
function covers(wide: Pattern, narrow: Pattern): boolean {
  const coversPath = wide.segments.every((a, index) => {
    const b = narrow.segments[index];
    return a.kind === 'rest' || (b !== undefined && b.kind !== 'rest' && coversSegment(a, b));
  });
  return coversPath && coversMethod(wide, narrow);
}

/** The narrowest pattern that covers two that overlap. */
function widened(first: Pattern, second: Pattern): Pattern {
  const segments: Segment[] = [];
  for (const [index, a] of first.segments.entries()) {
    const b = second.segments[index] ?? a;
    const wider = a.kind === 'static' || b.kind === 'rest' ? b : a;
    segments.push(wider);
    if (wider.kind === 'rest') break;
  }
  return { method: coversMethod(first, second) ? first.method : second.method, segments };
}

function patternText({ method, segments }: Pattern): string {
  const names = new NamePool('_');
  const parts = segments.map(({ kind, text }) => {
    // A bare trailing slash would match everything below it.
    if (kind === 'static') return text || '{$}';
    return `{${names.take(text)}${kind === 'rest' ? '...' : ''}}`;
  });
  return `${method} /${parts.join('/')}`;
}
