import { isDeepStrictEqual } from 'node:util';
import type { Template } from '../model/template.js';
import type { Spec } from './types.js';

/** The default of a binding as text, if it has such a form. The tag's default beats the type's. */
export function defaultText(spec: Spec, inTag: Template | undefined): string | undefined {
  if (spec.shape.kind === 'struct') return undefined;
  if (!inTag) return textFor(spec.fallback?.value, spec);
  return inTag.every((part) => typeof part === 'string') ? inTag.join('') : undefined;
}

/** Text that binds to `value`, if one of the usual spellings does. */
function textFor(value: unknown, { shape }: Spec): string | undefined {
  if (shape.kind === 'list' && Array.isArray(value)) {
    const items = value.map((item) => textFor(item, shape.item));
    return items.every((item) => item && !item.includes(',')) ? items.join() : undefined;
  }
  if (shape.kind !== 'scalar' || value === undefined) return undefined;
  return spellingsOf(value).find((text) => {
    try {
      return isDeepStrictEqual(shape.convert(text), value);
    } catch {
      return false;
    }
  });
}

function spellingsOf(value: unknown): string[] {
  if (value instanceof Date) return [value.toISOString()];
  if (typeof value !== 'number') return [String(value)];
  return [String(value), value % 1000 === 0 ? `${value / 1000}s` : `${value}ms`];
}
