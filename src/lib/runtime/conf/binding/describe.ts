import type { DescribedKey, KeyStep } from '../model/described-key.js';
import { toPath, type Path } from '../model/keys.js';
import type { Template } from '../model/template.js';
import { defaultText } from './default-text.js';
import type { Spec } from './types.js';
import { parseTag } from './value.js';

/** Every key that a tag and its type stand for, whether or not it is set. */
export function describeKeys(
  tag: string,
  spec: Spec,
  parent: readonly KeyStep[] = [],
): DescribedKey[] {
  const { path, fallback } = parseTag(tag);
  const mentioned = keysIn(fallback ?? []).map((key): DescribedKey => ({
    path: key,
    type: 'unknown',
  }));
  return [...(path ? describe([...parent, ...path], spec, fallback) : []), ...mentioned];
}

function describe(path: readonly KeyStep[], spec: Spec, inTag?: Template): DescribedKey[] {
  const { shape, description, fallback } = spec;
  const own = {
    path,
    description,
    defaultText: defaultText(spec, inTag),
    isRequired: !fallback && !inTag,
    isSecret: !!spec.isSecret,
  };
  switch (shape.kind) {
    case 'scalar':
      return [{ ...own, type: shape.type, choices: shape.choices, expected: shape.expected }];
    case 'list':
    case 'map': {
      const any = shape.kind === 'list' ? 'index' : 'name';
      return [{ ...own, type: shape.kind }, ...describe([...path, { any }], shape.item)];
    }
    case 'struct': {
      const fields = shape.fields.flatMap(([name, field]) =>
        describeKeys(field.key ?? name, field, path),
      );
      // A struct with a default of its own may be left out whole.
      const parts = fallback ? fields.map((field) => ({ ...field, isRequired: false })) : fields;
      return [{ ...own, type: 'struct' }, ...parts];
    }
  }
}

/** The keys that placeholders name outright. */
export function keysIn(template: Template): Path[] {
  return template.flatMap((part) => {
    if (typeof part === 'string') return [];
    const [name] = part.key;
    const own =
      part.key.length === 1 && typeof name === 'string' ? [toPath(name.trim())] : keysIn(part.key);
    return [...own, ...keysIn(part.fallback ?? [])];
  });
}
