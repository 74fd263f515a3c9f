import type { Edit, Node } from 'jsonc-parser';
import { jsonProperty, parseJsonTree } from '../../../base/parse-json.js';
import type { Assignment, Document } from '../model/document.js';
import { formatKey, toPath, type Segment } from '../model/keys.js';
import type { Origin } from '../model/origin.js';
import { maskPasswords } from '../secrets/embedded.js';
import { indexesAmong } from './indexes.js';

const ENVELOPE = ['name', 'profiles', 'propertySources'];

/**
 * The property sources in a Spring Cloud Config Server's answer, lowest first, or `undefined` for
 * any other JSON. Each is a document of its own, so its list replaces a lower one's whole.
 */
export function springDocuments(json: Document, { layer, name }: Origin): Document[] | undefined {
  const topKeys = new Set(json.map(({ path }) => path[0]));
  if (!ENVELOPE.every((key) => topKeys.has(key))) return undefined;

  const sources = new Map<Segment, { label: string; values: Assignment[] }>();
  for (const assignment of json) {
    const [top, index, field, ...path] = assignment.path;
    if (top !== 'propertySources' || index === undefined) continue;
    const source = sources.get(index) ?? { label: String(index), values: [] };
    sources.set(index, source);
    if (field === 'name') source.label = maskPasswords(assignment.text);
    if (field === 'source' && path.length > 0) source.values.push({ ...assignment, path });
  }

  // The server lists the one that wins first.
  return [...sources.values()].reverse().map(({ label, values }) => {
    const origin = { layer, name: `${name} (${label})` };
    return values.map((assignment) => ({ ...assignment, origin }));
  });
}

/** The server writes a map's numeric key like an index, `errors[404]`. This makes it `errors.404`. */
export function withNumericNames(text: string): string {
  if (!text.includes('"propertySources"')) return text;
  const { root } = parseJsonTree(text);
  if (!ENVELOPE.every((key) => jsonProperty(root, key))) return text;
  const sources = jsonProperty(root, 'propertySources')?.children ?? [];
  const edits = renamings(sources.flatMap((source) => keysOf(jsonProperty(source, 'source'))));

  let renamed = '';
  let copied = 0;
  for (const { offset, length, content } of edits) {
    renamed += text.slice(copied, offset) + content;
    copied = offset + length;
  }
  return renamed + text.slice(copied);
}

function keysOf(source: Node | undefined): Node[] {
  const properties = source?.type === 'object' ? (source.children ?? []) : [];
  return properties.flatMap((property) => property.children?.[0] ?? []);
}

function renamings(keys: readonly Node[]): Edit[] {
  const isIndex = indexesAmong(keys.map((key) => toPath(String(key.value))));
  return keys.flatMap(({ value, offset, length }) => {
    const path = toPath(String(value));
    const named = path.map((each, depth) => (isIndex(path, depth) ? each : String(each)));
    const isSame = named.every((each, depth) => each === path[depth]);
    return isSame ? [] : { offset, length, content: JSON.stringify(formatKey(named)) };
  });
}
