// An object takes two bytes to send, and thirty times as many to hold.
import { MAX_DEPTH } from '../../../wire/json.js';
import { HttpError } from './http-error.js';

/** The most objects and lists in JSON, or elements and attributes in XML, at the default body limit. */
export const MAX_NODES = 1_500_000;
const BYTES_PER_NODE = 7;

// V8 gives an object with the key "999" a slot for each number up to it, so it counts as many.
const MAX_SLOTS = 1024;
const SLOTS_PER_NODE = 8;
const NUMERIC_KEY = /"((?:\d|\\u003\d){2,4})"\s*:/y;
const MOST_NODES_PER_BYTE = 20;

/** A body that a raised limit has let in may hold more. */
export function nodeLimitFor(bodySize: number): number {
  return Math.max(MAX_NODES, Math.floor(bodySize / BYTES_PER_NODE));
}

export function tooManyNodes(nodes: string, limit: number): HttpError {
  return new HttpError(413, `The body has more ${nodes} than the limit of ${limit}.`);
}

/** Throws a 413 if parsing these JSON texts would make more than `limit` objects and lists. */
export function checkJsonNodes(texts: readonly string[], limit: number): void {
  const length = texts.reduce((sum, text) => sum + text.length, 0);
  if (length * MOST_NODES_PER_BYTE <= limit) return;
  const count = texts.reduce((sum, text) => sum + countJsonNodes(text), 0);
  if (count > limit) throw tooManyNodes('objects and lists', limit);
}

function countJsonNodes(text: string): number {
  let count = 0;
  let depth = 0;
  /** For each open object, the highest index among its keys. */
  const highest = new Uint16Array(MAX_DEPTH + 1);
  // The parser rejects deeper text.
  for (let at = 0; at < text.length && depth <= MAX_DEPTH; at++) {
    const character = text[at];
    if (character === '{' || character === '[') {
      count++;
      highest[++depth] = 0;
    } else if (character === '}' || character === ']') {
      count += Math.floor((highest[depth--] ?? 0) / SLOTS_PER_NODE);
    } else if (character === '"') {
      highest[depth] = Math.max(highest[depth] ?? 0, indexKeyAt(text, at));
      for (at++; at < text.length && text[at] !== '"'; at++) if (text[at] === '\\') at++;
    }
  }
  return count;
}

/** The number that the string at `at` spells, if it is a key that V8 gives slots to, or else 0. */
function indexKeyAt(text: string, at: number): number {
  NUMERIC_KEY.lastIndex = at;
  const index = Number(NUMERIC_KEY.exec(text)?.[1]?.replaceAll('\\u003', '') ?? 0);
  return index < MAX_SLOTS ? index : 0;
}
