import type { Format } from '../../../runtime/conf/formats/index.js';
import type { Row } from '../rows.js';
import { writeEnv } from './env.js';
import { leafValue, nest, withComment, type Annotate, type Nested } from './nest.js';
import { writeToml } from './toml.js';

const NAMED_ESCAPES = new Map(
  Object.entries({ '\t': '\\t', '\n': '\\n', '\r': '\\r', '\f': '\\f' }),
);

export async function writeRows(
  format: Format,
  rows: readonly Row[],
  annotate: Annotate = () => undefined,
): Promise<string> {
  switch (format) {
    case 'properties':
      return rows
        .map((row) => withComment(propertiesLine(row.key, row.text), annotate(row)))
        .join('');
    case 'yaml':
      return (await import('./yaml.js')).writeYaml(rows, annotate);
    case 'toml':
      return writeToml(rows, annotate);
    case 'json':
      return `${JSON.stringify(toJson(nest(rows)), null, 2)}\n`;
    case 'env':
      return writeEnv(rows, annotate);
  }
}

function toJson(nested: Nested): unknown {
  if (Array.isArray(nested)) return nested.map(toJson);
  if (!(nested instanceof Map)) return leafValue(nested);
  return Object.fromEntries([...nested].map(([key, item]) => [key, toJson(item)]));
}

/** One line, whatever the text holds, and with nothing that could drive a terminal. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\p{Surrogate}\ufeff]/gu, (character) => {
    return (
      NAMED_ESCAPES.get(character) ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`
    );
  });
}

function propertiesLine(key: string, text: string): string {
  return `${oneLine(key.replace(/[\\ :=]|^[#!]/g, '\\$&'))}=${oneLine(text.replace(/\\|^ /g, '\\$&'))}`;
}
