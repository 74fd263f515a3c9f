// A short request can describe a large value: `{}` gets every zero value of its type. These
// estimates, in bytes, keep the memory that a request takes in proportion to its size.
export const EXPANDS_TOO_FAR = 'expands to more data than the limit for a request of its size';

export const SIZES = { object: 56, list: 32, map: 64, sparseMap: 160, bytes: 200, date: 100 };

const FREE_ROOM = 16 * 1024 * 1024;
const ROOM_PER_BYTE = 16;

/** The routers' default limit, for input whose size is not known. */
export const ASSUMED_SIZE = 10 * 1024 * 1024;

export function roomFor(requestSize: number): number {
  return FREE_ROOM + ROOM_PER_BYTE * requestSize;
}

/** V8 parses an object with a small integer key into an array of that length: `{"34":0}`. */
export function parsesTooLarge(text: string): boolean {
  const BYTES_PER_SLOT = 8;
  const MOST_PER_CHARACTER = 128;
  if (text.length * MOST_PER_CHARACTER < FREE_ROOM) return false;
  let room = FREE_ROOM + (ROOM_PER_BYTE / 2) * text.length;
  let previous = 0;
  for (const [, before, digits] of text.matchAll(/([{,])\s*"(\d\d?)"\s*:/g)) {
    const index = Number(digits);
    const growth = before === ',' && index > previous ? index - previous : index;
    previous = index;
    room -= BYTES_PER_SLOT * growth;
    if (room < 0) return true;
  }
  return false;
}

const MAX_NODES_IN_FILES = 1_500_000;
const nodesInFiles = /* @__PURE__ */ new WeakMap<object, number>();

/**
 * Counts the objects and lists in a file part that is to be parsed as JSON, and tells whether the
 * form now has too many. A router counts only those in text parts, since a file may be just bytes.
 */
export function overfillsForm(form: object, json: Uint8Array): boolean {
  const [BRACKET, BRACE] = [0x5b, 0x7b];
  let count = nodesInFiles.get(form) ?? 0;
  for (const byte of json) if (byte === BRACKET || byte === BRACE) count++;
  nodesInFiles.set(form, count);
  return count > MAX_NODES_IN_FILES;
}
