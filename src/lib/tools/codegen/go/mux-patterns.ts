// http.ServeMux panics at two patterns that overlap unless one lies within the other, as with
// /{a}/x and /y/{b}. The IDL allows those, so they share one wider pattern, and the generated
// router, which every pattern leads to, decides between them.
import type { Method, Rpc, Segment } from '../../idl/model.js';
import { NamePool } from '../../emit/name-pool.js';

interface Pattern {
  readonly method: Method;
  readonly segments: readonly Segment[];
  readonly rpcs: readonly Rpc[];
}

export interface MuxPlan {
  /** Whether the services need one router between them, because the mux cannot tell them apart. */
  readonly isShared: boolean;
  patternsOf(rpcs: readonly Rpc[]): string[];
}

/** Each group of rpcs is added to the mux by a function of its own. */
export function planMux(groups: readonly (readonly Rpc[])[]): MuxPlan {
  const separate = groups.map(mergedPatterns);
  const isShared = separate.some((own, index) => {
    const others = separate.slice(0, index).flat();
    return own.some((pattern) => others.some((other) => areEntangled(pattern, other)));
  });
  const patterns = isShared ? mergedPatterns(groups.flat()) : separate.flat();
  return {
    isShared,
    patternsOf(rpcs) {
      const wanted = new Set(rpcs);
      const own = patterns.filter((pattern) => pattern.rpcs.some((rpc) => wanted.has(rpc)));
      return own.map(patternText);
    },
  };
}

function mergedPatterns(rpcs: readonly Rpc[]): Pattern[] {
  const patterns: Pattern[] = [];
  for (const rpc of rpcs) {
    let pattern: Pattern = { method: rpc.method, segments: rpc.segments.map(unmixed), rpcs: [rpc] };
    for (;;) {
      const index = patterns.findIndex((other) => conflicts(pattern, other));
      const [rival] = index === -1 ? [] : patterns.splice(index, 1);
      if (!rival) break;
      pattern = widened(rival, pattern);
    }
    patterns.push(pattern);
  }
  return patterns;
}

/** The mux knows only parameters that are whole segments. */
function unmixed(segment: Segment): Segment {
  return segment.parts?.find(({ kind }) => kind === 'parameter') ?? segment;
}

/** A pattern that is wider than its rpcs may take requests that belong to the other. */
function areEntangled(a: Pattern, b: Pattern): boolean {
  return conflicts(a, b) || ((isTooWide(a) || isTooWide(b)) && meet(a, b));
}

function isTooWide({ rpcs }: Pattern): boolean {
  return rpcs.length > 1 || rpcs.some(({ segments }) => segments.some(({ parts }) => parts));
}

function meet(a: Pattern, b: Pattern): boolean {
  return (coversMethod(a, b) || coversMethod(b, a)) && overlaps(a.segments, b.segments);
}

function conflicts(a: Pattern, b: Pattern): boolean {
  return meet(a, b) && covers(a, b) === covers(b, a);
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
  const method = coversMethod(first, second) ? first.method : second.method;
  return { method, segments, rpcs: [...first.rpcs, ...second.rpcs] };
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
