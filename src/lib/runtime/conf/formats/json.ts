import type { Node } from 'jsonc-parser';
import { parseJsonTree } from '../../../base/parse-json.js';
import type { Document } from '../model/document.js';
import { LIMITS } from '../model/limits.js';
import { rejectNesting } from './limit-checks.js';
import { leafValue, nest, type Nested } from './nest.js';
import { flatten, type ConfNode } from './nodes.js';
import { originIn, reportSyntax, type Reading } from './reading.js';
import type { Entry } from './writing.js';

export function readJson(reading: Reading): Document[] {
  const { file, diagnostics } = reading;

  function convert(node: Node | undefined, depth: number): ConfNode {
    if (!node || node.type === 'null') return { kind: 'null' };
    const { type, offset, length, children = [] } = node;
    if (depth > LIMITS.nesting) rejectNesting(originIn(reading, offset));
    if (type === 'array') {
      return { kind: 'list', items: children.map((item) => convert(item, depth + 1)), offset };
    }
    if (type === 'object') {
      const entries = children.map(({ children: [key, value] = [], offset }) => {
        return { key: String(key?.value), offset, node: convert(value, depth + 1) };
      });
      return { kind: 'map', entries, offset };
    }
    const isQuoted = type === 'string';
    const text = isQuoted ? String(node.value) : file.text.slice(offset, offset + length);
    return { kind: 'value', text, isQuoted, offset };
  }

  const { root, mistake } = parseJsonTree(file.text);
  if (mistake) reportSyntax(reading, 'JSON', mistake.reason, mistake.offset);
  return [flatten(convert(root, 0), (offset) => originIn(reading, offset), diagnostics)];
}

export function writeJson(entries: readonly Entry[]): string {
  return `${JSON.stringify(toJson(nest(entries)), null, 2)}\n`;
}

function toJson(nested: Nested): unknown {
  if (Array.isArray(nested)) return nested.map(toJson);
  if (!(nested instanceof Map)) return leafValue(nested);
  return Object.fromEntries([...nested].map(([key, item]) => [key, toJson(item)]));
}
