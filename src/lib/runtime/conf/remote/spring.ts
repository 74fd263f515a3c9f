import type { Assignment, Document } from '../document.js';
import { maskPasswords } from '../embedded-secrets.js';
import type { Segment } from '../keys.js';
import type { Origin } from '../origin.js';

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
