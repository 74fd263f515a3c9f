import type { Described, Type } from '../model.js';
import { jsonKindsOf } from '../types.js';
import type { Annotations } from './annotations.js';

export const DESCRIBING_ANNOTATIONS = ['title', 'format', 'example'];

export const UNDESCRIBED: Described = { title: undefined, format: undefined, example: undefined };

export function checkDescription(annotations: Annotations, type: Type | undefined): Described {
  const [title, format] = [annotations.text('title'), annotations.text('format')];
  return { title, format, example: type && exampleOf(annotations, type) };
}

/** For a type that is not text, the quotes hold JSON: `example="[1, 2]"`. */
function exampleOf(annotations: Annotations, type: Type): unknown {
  const written = annotations.value('example');
  if (written === undefined) return undefined;
  // A union's members may not be known yet.
  const kinds: readonly string[] = jsonKindsOf(type.kind === 'union' ? { kind: 'any' } : type);
  const json = typeof written === 'bigint' ? Number(written) : written;
  const parsed = typeof json === 'string' && kinds.join() !== 'string' ? parse(json) : undefined;
  const example = [parsed, json].find(
    (each) => each != null && kinds.includes(Array.isArray(each) ? 'array' : typeof each),
  );
  return example ?? annotations.ignore('example', 'its value does not match the type');
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
