import type { Row } from '../rows.js';
import { withComment, type Annotate } from './comments.js';
import { leafValue, nest, type Nested } from './nest.js';

/** TOML's strings and numbers are JSON's, except that DEL needs an escape. */
function literal(value: unknown): string {
  return JSON.stringify(value).replaceAll('\x7f', '\\u007f');
}

function keyText(key: string): string {
  return /^[\w-]+$/.test(key) ? key : literal(key);
}

function inline(nested: Nested): string {
  if (Array.isArray(nested)) return `[${nested.map(inline).join(', ')}]`;
  if (!(nested instanceof Map)) return literal(leafValue(nested));
  return `{ ${[...nested].map(([key, item]) => `${keyText(key)} = ${inline(item)}`).join(', ')} }`;
}

function rowsIn(nested: Nested): Row[] {
  return Array.isArray(nested) || nested instanceof Map
    ? [...nested.values()].flatMap(rowsIn)
    : [nested];
}

export function writeToml(rows: readonly Row[], annotate: Annotate): string {
  const sections: string[] = [];

  function writeTable(names: readonly string[], table: Map<string, Nested>): void {
    let lines = '';
    for (const [key, item] of table) {
      if (item instanceof Map) continue;
      const comments = new Set(rowsIn(item).flatMap((row) => annotate(row) ?? []));
      lines += withComment(
        `${keyText(key)} = ${inline(item)}`,
        [...comments].join(', ') || undefined,
      );
    }
    if (lines)
      sections.push(names.length > 0 ? `[${names.map(keyText).join('.')}]\n${lines}` : lines);
    for (const [key, item] of table) {
      if (item instanceof Map) writeTable([...names, key], item);
    }
  }

  writeTable([], nest(rows));
  return sections.join('\n');
}
