// Checks JSON against the few keywords that gs.schema.json uses, keeping each mistake's place.
import type { Node } from 'jsonc-parser';
import { didYouMean } from '../../base/suggest.js';

export interface Schema {
  readonly type: string | readonly string[];
  readonly enum?: readonly string[];
  readonly items?: Schema;
  readonly minItems?: number;
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly required?: readonly string[];
}

export interface Mistake {
  readonly reason: string;
  readonly node: Node;
  readonly hint?: string | undefined;
}

const TYPE_NAMES: Readonly<Record<string, string>> = {
  object: 'an object',
  array: 'a list',
  string: 'a string',
  boolean: 'true or false',
};

/** `name` is what messages call the value. */
export function checkSchema(node: Node, schema: Schema, name: string): Mistake[] {
  const types = [schema.type].flat();
  if (!types.includes(node.type)) {
    const expected = types.map((type) => TYPE_NAMES[type]).join(' or ');
    return [{ reason: `${name} must be ${expected}`, node }];
  }
  if (schema.enum && !schema.enum.includes(String(node.value))) {
    return [{ reason: `${name} must be one of ${schema.enum.join(', ')}`, node }];
  }
  if (node.type === 'object') return checkObject(node, schema, name);

  const { items, minItems = 0 } = schema;
  if (node.type !== 'array' || !items) return [];
  const children = node.children ?? [];
  if (children.length < minItems) return [{ reason: `${name} must not be empty`, node }];
  return children.flatMap((child) => checkSchema(child, items, `an entry of ${name}`));
}

function checkObject(node: Node, schema: Schema, name: string): Mistake[] {
  const known = new Map(Object.entries(schema.properties ?? {}));
  const mistakes: Mistake[] = [];
  const seen = new Set<string>();
  for (const [keyNode, value] of (node.children ?? []).map((pair) => pair.children ?? [])) {
    if (!keyNode || !value) continue;
    const key = String(keyNode.value);
    const inner = known.get(key);
    if (!inner) {
      const hint = didYouMean(key, known.keys()) ?? `it takes ${[...known.keys()].join(', ')}`;
      mistakes.push({ reason: `${name} has the unknown key "${key}"`, node: keyNode, hint });
    } else if (seen.has(key)) {
      mistakes.push({ reason: `"${key}" is given twice`, node: keyNode });
    } else {
      mistakes.push(...checkSchema(value, inner, `"${key}"`));
    }
    seen.add(key);
  }
  // An unknown key may be the missing one, misspelt.
  const hasUnknownKey = [...seen].some((key) => !known.has(key));
  const missing = hasUnknownKey ? [] : (schema.required ?? []).filter((key) => !seen.has(key));
  return [...mistakes, ...missing.map((key) => ({ reason: `${name} needs "${key}"`, node }))];
}
