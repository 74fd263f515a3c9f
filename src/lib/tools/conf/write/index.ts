import type { Format } from '../../../runtime/conf/formats/index.js';
import type { Row } from '../rows.js';
import type { Annotate } from './comments.js';
import { writeEnv } from './env.js';
import { leafValue, nest, type Nested } from './nest.js';
import { writeProperties } from './properties.js';
import { writeToml } from './toml.js';

export async function writeRows(
  format: Format,
  rows: readonly Row[],
  annotate: Annotate = () => undefined,
): Promise<string> {
  switch (format) {
    case 'properties':
      return writeProperties(rows, annotate);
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
