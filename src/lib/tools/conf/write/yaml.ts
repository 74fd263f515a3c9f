import { Document, Scalar } from 'yaml';
import type { Row } from '../rows.js';
import type { Annotate } from './comments.js';
import { leafValue, nest, type Nested } from './nest.js';

/** What only double quotes carry safely. A plain `<<` would be a merge. */
const NEEDS_DOUBLE_QUOTES = /^<<$|[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/u;

export function writeYaml(rows: readonly Row[], annotate: Annotate): string {
  // With this, `no` and dates get the quotes that older parsers need.
  const document = new Document(null, { compat: 'yaml-1.1' });

  function scalar(value: unknown): ReturnType<Document['createNode']> {
    const node = document.createNode(value);
    if (node instanceof Scalar && NEEDS_DOUBLE_QUOTES.test(String(value)))
      node.type = 'QUOTE_DOUBLE';
    return node;
  }

  function convert(nested: Nested): unknown {
    if (Array.isArray(nested)) return nested.map(convert);
    if (nested instanceof Map)
      return new Map([...nested].map(([key, item]) => [scalar(key), convert(item)]));
    const comment = annotate(nested);
    return Object.assign(scalar(leafValue(nested)), comment && { comment: ` ${comment}` });
  }

  document.contents = document.createNode(convert(nest(rows)), { aliasDuplicateObjects: false });
  return document.toString({ lineWidth: 0, doubleQuotedAsJSON: true });
}
