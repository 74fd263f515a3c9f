import type { Segment } from './model.js';

/** The path in the brace style. With `anonymous`, paths that match the same URLs are equal. */
export function formatPath(segments: readonly Segment[], anonymous = false): string {
  const parts = segments.map(({ kind, text }) => {
    if (kind === 'static') return text;
    return `{${anonymous ? '' : text}${kind === 'rest' ? '...' : ''}}`;
  });
  return `/${parts.join('/')}`;
}
