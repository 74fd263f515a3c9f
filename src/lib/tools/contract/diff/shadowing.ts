import { refuses } from '../../idl/analysis/evaluate.js';
import type { Rpc, Segment } from '../../idl/model.js';
import { readSegment } from './read-segment.js';

/** Whether a new route wins some URLs that the old rpc took, as `/a/new` does from `/a/{id}`. */
export function shadows(added: Rpc, old: Rpc): boolean {
  if (added.method !== old.method) return false;
  let wins: boolean | undefined;
  for (const [index, theirs] of old.segments.entries()) {
    const ours = added.segments[index];
    if (!ours) return false;
    if (ours.kind !== theirs.kind) wins ??= ours.kind === 'static' || theirs.kind === 'rest';
    if (ours.kind === 'rest' || theirs.kind === 'rest') return wins === true;
    if (ours.kind === 'static' && !takes(old, theirs, ours.text)) return false;
  }
  return wins === true && added.segments.length === old.segments.length;
}

function takes({ request }: Rpc, segment: Segment, text: string): boolean {
  if (segment.kind === 'static') return segment.text === text;
  const bound = request?.parameters.find(
    (each) => each.in === 'path' && each.name === segment.text,
  );
  const value = bound && readSegment(bound.field.type, text);
  return bound !== undefined && value !== undefined && !refuses(bound.field, value);
}
