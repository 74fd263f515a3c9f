import type { Node } from 'jsonc-parser';
import { parseJsonTree } from '../../../base/parse-json.js';
import type { Document } from '../document.js';
import { LIMITS, refuseNesting } from '../limits.js';
import { flatten, type ConfNode } from './nodes.js';
import { originIn, reportSyntax, type Reading } from './reading.js';

export function readJson(reading: Reading): Document[] {
  const { file, diagnostics } = reading;

  function convert(node: Node | undefined, depth: number): ConfNode {
    if (!node || node.type === 'null') return { kind: 'null' };
    const { type, offset, length, children = [] } = node;
    if (depth > LIMITS.nesting) refuseNesting(originIn(reading, offset));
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
