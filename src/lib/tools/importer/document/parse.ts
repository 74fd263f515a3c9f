// YAML and JSON as one kind of tree.
import type { Node as JsonNode } from 'jsonc-parser';
import {
  isAlias,
  isMap,
  isScalar,
  isSeq,
  parseDocument,
  type ParsedNode,
  type YAMLMap,
} from 'yaml';
import { importMessages } from '../../../base/diagnostics/catalogue/import.js';
import { DiagnosticError } from '../../../base/diagnostics/diagnostic.js';
import { parseJsonTree } from '../../../base/parse-json.js';
import type { SourceFile } from '../../../base/source-file.js';
import { checkLimit } from '../limits.js';
import { Node, type Place, type Scalar } from './node.js';

type OnDuplicate = (node: Node) => void;

/** Throws a `DiagnosticError` for text that is neither. Of two equal keys, the later counts. */
export function parseTree(file: SourceFile, onDuplicate: OnDuplicate): Node {
  const top: Place = { file, parent: undefined, key: '', start: 0, end: 1 };
  if (/^\s*(\{|\/[/*])/.test(file.text)) {
    const { root, mistake } = parseJsonTree(file.text);
    if (root) return fromJson(root, top, 0, onDuplicate);
    if (mistake && /\.json$/i.test(file.path)) reject(file, mistake.reason, mistake.offset);
  }
  return new YamlReader(onDuplicate).read(parseYaml(file), top, 0);
}

function reject(file: SourceFile, reason: string, start: number): never {
  const { location: at } = new Node({ file, parent: undefined, key: '', start, end: start + 1 });
  throw new DiagnosticError([importMessages.notOpenApi({ reason, at })]);
}

function fromJson(json: JsonNode, place: Place, depth: number, onDuplicate: OnDuplicate): Node {
  const node = new Node(place);
  checkLimit('the depth of nesting', depth, node);
  const child = (value: JsonNode, key: string, { offset, length }: JsonNode): Node => {
    const at = { file: place.file, parent: node, key, start: offset, end: offset + length };
    return fromJson(value, at, depth + 1, onDuplicate);
  };
  if (json.type === 'array') {
    node.list = (json.children ?? []).map((item, index) => child(item, String(index), item));
  } else if (json.type === 'object') {
    node.members = new Map();
    for (const { children: [name, value] = [] } of json.children ?? []) {
      if (!name || !value) continue;
      const member = child(value, String(name.value), name);
      if (node.has(member.place.key)) onDuplicate(member);
      node.members.set(member.place.key, member);
    }
  } else {
    node.scalar = json.value as Scalar;
    if (json.type === 'number') {
      node.source = place.file.text.slice(json.offset, json.offset + json.length);
    }
  }
  return node;
}

function parseYaml(file: SourceFile): ParsedNode | null {
  try {
    // The library's own check for equal keys takes quadratic time.
    const options = { uniqueKeys: false, prettyErrors: false, schema: 'core' };
    const { contents, errors } = parseDocument(file.text, options);
    const [error] = errors;
    if (error?.code === 'MULTIPLE_DOCS') {
      reject(file, 'the file contains more than one YAML document', error.pos[0]);
    }
    return error ? reject(file, error.message, error.pos[0]) : contents;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return reject(file, 'it is nested too deeply to parse', 0);
  }
}

interface Anchored {
  readonly node: Node;
  /** How many values it stands for, and how deep they go, with its own aliases expanded. */
  readonly size: number;
  readonly height: number;
}

/** An alias shares the node of its anchor, but counts as a copy. */
class YamlReader {
  readonly #onDuplicate: OnDuplicate;
  readonly #anchors = new Map<string, Anchored>();
  #written = 0;
  #aliased = 0;
  #deepest = 0;

  constructor(onDuplicate: OnDuplicate) {
    this.#onDuplicate = onDuplicate;
  }

  read(yaml: ParsedNode | null, place: Place, depth: number): Node {
    const node = new Node(place);
    if (isAlias(yaml)) return this.#follow(yaml.source, node, depth);
    checkLimit('the depth of nesting', depth, node);
    const before = this.#written++ + this.#aliased;
    const outerDeepest = this.#deepest;
    this.#deepest = depth;
    if (isMap(yaml)) {
      this.#readMembers(yaml, node, depth);
    } else if (isSeq(yaml)) {
      node.list = yaml.items.map((item, index) =>
        this.read(item, placeIn(node, String(index), item), depth + 1),
      );
    } else {
      const value = yaml?.value ?? null;
      node.scalar = typeof value === 'object' && value ? (yaml?.source ?? '') : (value as Scalar);
      if (typeof value === 'number') node.source = yaml?.source;
    }
    if (yaml?.anchor) {
      const size = this.#written + this.#aliased - before;
      this.#anchors.set(yaml.anchor, { node, size, height: this.#deepest - depth });
    }
    this.#deepest = Math.max(outerDeepest, this.#deepest);
    return node;
  }

  #follow(name: string, alias: Node, depth: number): Node {
    const anchored = this.#anchors.get(name);
    const { file, start } = alias.place;
    if (!anchored) {
      reject(
        file,
        `the alias *${name} refers to an anchor that is not defined yet, or that contains the alias`,
        start,
      );
    }
    this.#aliased += anchored.size;
    this.#deepest = Math.max(this.#deepest, depth + anchored.height);
    checkLimit('the number of values that YAML aliases expand to', this.#aliased, alias);
    checkLimit('the depth of nesting', this.#deepest, alias);
    return anchored.node;
  }

  #readMembers(yaml: YAMLMap.Parsed, node: Node, depth: number): void {
    const members = (node.members = new Map<string, Node>());
    const merged: Node[] = [];
    for (const { key, value } of yaml.items) {
      const name = isScalar(key)
        ? key.source
        : (this.read(key, node.place, depth + 1).asText ?? '');
      const member = this.read(value, placeIn(node, name, key), depth + 1);
      if (name === '<<') {
        merged.push(...(member.list ?? [member]));
        continue;
      }
      if (members.has(name)) this.#onDuplicate(member);
      members.set(name, member);
    }
    for (const [name, member] of merged.flatMap((source) => [...(source.members ?? [])])) {
      if (!members.has(name)) members.set(name, member);
    }
  }
}

function placeIn(parent: Node, key: string, marked: ParsedNode | null): Place {
  const [start, end] = marked?.range ?? [parent.place.start, parent.place.end];
  return { file: parent.place.file, parent, key, start, end };
}
