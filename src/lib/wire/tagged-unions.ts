import type { Key } from './issues.js';
import { isObject, setOwn, type JsonObject } from './objects.js';
import type { Read, Reader } from './reader.js';

export function tagIn(json: unknown, tag: string): unknown {
  return isObject(json) ? json[tag] : undefined;
}

/** Reads the member that the tag has chosen, and gives it the tag. */
export function readTagged<Union>(
  json: unknown,
  reader: Reader,
  key: Key | undefined,
  tag: string,
  read: Read<object>,
): Union {
  const object = json as JsonObject;
  (reader.tags ??= new Map()).set(object, tag);
  const value = read(object, reader, key) as JsonObject;
  reader.tags.delete(object);
  if (value !== object) setOwn(value, tag, object[tag]);
  return value as Union;
}

/** `member` is the JSON of a struct that has no field for the tag. */
export function writeTagged(tag: string, value: string, member: string): string {
  const start = `{${JSON.stringify(tag)}:${JSON.stringify(value)}`;
  return member === '{}' ? `${start}}` : `${start},${member.slice(1)}`;
}
