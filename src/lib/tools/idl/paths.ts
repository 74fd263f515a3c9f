import type { Rpc, Segment } from './model.js';

/** Equal for rpcs that match the same requests. */
export function routeKey({ method, segments }: Pick<Rpc, 'method' | 'segments'>): string {
  return `${method} ${formatPath(segments, true)}`;
}

/** The path in the brace style. With `anonymous`, paths that match the same URLs are equal. */
export function formatPath(segments: readonly Segment[], anonymous = false): string {
  return `/${segments.map((segment) => formatSegment(segment, anonymous)).join('/')}`;
}

function formatSegment({ kind, text, parts }: Segment, anonymous: boolean): string {
  if (parts) return parts.map((part) => formatSegment(part, anonymous)).join('');
  if (kind === 'static') return text;
  return `{${anonymous ? '' : text}${kind === 'rest' ? '...' : ''}}`;
}

/** The parameters of a path in their order, those inside mixed segments too. */
export function parametersIn<Part extends Segment & { readonly parts?: readonly Part[] }>(
  segments: readonly Part[],
): Part[] {
  const parts = segments.flatMap((segment): readonly Part[] => segment.parts ?? [segment]);
  return parts.filter(({ kind }) => kind !== 'static');
}
