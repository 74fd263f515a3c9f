import { ParseError, parseTOML, type AST } from 'toml-eslint-parser';
import type { Document } from '../model/document.js';
import { formatKey, pathOfFileKey, type Segment } from '../model/keys.js';
import { LIMITS } from '../model/limits.js';
import { rejectNesting } from './limit-checks.js';
import { leafValue, nest, type Nested } from './nest.js';
import { flatten, type ConfEntry, type ConfNode } from './nodes.js';
import { originIn, reportSyntax, type Reading } from './reading.js';
import { withComment, type Annotate, type Entry } from './writing.js';

export function readToml(reading: Reading): Document[] {
  const { file, diagnostics } = reading;

  function convert(node: AST.TOMLContentNode, depth: number): ConfNode {
    const [offset, end] = node.range;
    if (depth > LIMITS.nesting) rejectNesting(originIn(reading, offset));
    if (node.type === 'TOMLArray') {
      return { kind: 'list', items: node.elements.map((item) => convert(item, depth + 1)), offset };
    }
    if (node.type === 'TOMLInlineTable') {
      return { kind: 'map', entries: node.body.map((pair) => entryOf(pair, depth + 1)), offset };
    }
    const text = node.kind === 'string' ? node.value : file.text.slice(offset, end);
    return { kind: 'value', text, isQuoted: node.kind === 'string', offset };
  }

  function entryOf(node: AST.TOMLKeyValue | AST.TOMLTable, depth: number): ConfEntry {
    const [offset] = node.range;
    if (node.type === 'TOMLTable') {
      const entries = node.body.map((pair) => entryOf(pair, depth));
      return { ...keyOf(node.resolvedKey), offset, node: { kind: 'map', entries, offset } };
    }
    const names = node.key.keys.map((key) => (key.type === 'TOMLBare' ? key.name : key.value));
    return { ...keyOf(names), offset, node: convert(node.value, depth) };
  }

  try {
    const [table] = parseTOML(file.text, { tomlVersion: '1.1' }).body;
    const root: ConfNode = { kind: 'map', entries: table.body.map((node) => entryOf(node, 1)) };
    return [flatten(root, (offset) => originIn(reading, offset), diagnostics)];
  } catch (error) {
    if (error instanceof RangeError) rejectNesting(originIn(reading, 0));
    if (!(error instanceof ParseError)) throw error;
    const isDuplicate = error.message.includes('multiple times');
    const reason = isDuplicate ? 'a duplicate key' : error.message.toLowerCase();
    reportSyntax(reading, 'TOML', reason, error.index);
    return [];
  }
}

/** A quoted name with dots is a path, as it is in the other formats. */
function keyOf(names: readonly Segment[]): Pick<ConfEntry, 'key' | 'spelling'> {
  const path = names.flatMap((name) => (typeof name === 'number' ? name : pathOfFileKey(name)));
  return { key: formatKey(path), spelling: JSON.stringify(names) };
}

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

function entriesIn(nested: Nested): Entry[] {
  return Array.isArray(nested) || nested instanceof Map
    ? [...nested.values()].flatMap(entriesIn)
    : [nested];
}

export function writeToml(entries: readonly Entry[], annotate: Annotate): string {
  const sections: string[] = [];

  function writeTable(names: readonly string[], table: Map<string, Nested>): void {
    let lines = '';
    for (const [key, item] of table) {
      if (item instanceof Map) continue;
      const comments = new Set(entriesIn(item).flatMap((entry) => annotate(entry) ?? []));
      lines += withComment(
        `${keyText(key)} = ${inline(item)}`,
        [...comments].join(', ') || undefined,
      );
    }
    if (lines) {
      sections.push(names.length > 0 ? `[${names.map(keyText).join('.')}]\n${lines}` : lines);
    }
    for (const [key, item] of table) {
      if (item instanceof Map) writeTable([...names, key], item);
    }
  }

  writeTable([], nest(entries));
  return sections.join('\n');
}
