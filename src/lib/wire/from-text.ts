import { parseJson, Unreadable } from './json.js';
import { own, setOwn, type JsonObject } from './objects.js';
import type { Fields } from './route.js';

/**
 * Turns a text into the JSON value that it stands for. Text that stands for none stays as it is,
 * and the type's reader then refuses it.
 */
export type FromText = (text: string) => unknown;

/** Takes the value called `name` out of a query or a form. */
export type FromFields = (fields: Fields, name: string) => unknown;

export function asString(text: string): string {
  return text;
}

/** As `asString`, but a file part stays bytes. */
export function asBytes(text: string): string {
  return text;
}

export function asBool(text: string): unknown {
  if (text === 'true' || text === '1') return true;
  return text === 'false' || text === '0' ? false : text;
}

export function asInt(text: string): unknown {
  if (!/^-?\d{1,40}$/.test(text)) return text;
  return text.length > 15 ? BigInt(text) : Number(text) || 0;
}

export function asFloat(text: string): unknown {
  return /^-?(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?$/.test(text) ? Number(text) : text;
}

export function asJson(text: string): unknown {
  return parseJson(text, true);
}

/** Takes a member's number, its name, or its name in quotes. */
export function asEnum(members: Readonly<Record<string, number>>, byName = false): FromText {
  return (text) => {
    if (text === 'null') return null;
    const name = text.replace(/^"(.*)"$/, '$1');
    if (!byName) return own(members, name) ?? asInt(text);
    const number = asInt(text);
    return Object.keys(members).find((member) => members[member] === number) ?? asInt(name);
  };
}

function convertPart(part: string | Uint8Array | null, from: FromText): unknown {
  if (part === null) return new Unreadable('has a malformed percent-escape');
  if (typeof part === 'string') return from(part);
  if (from === asBytes) return part;
  try {
    return from(new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(part));
  } catch {
    return new Unreadable('must be text, not a binary file');
  }
}

export function one(from: FromText): FromFields {
  return (fields, name) => {
    const parts = fields.get(name);
    if (parts?.[0] === undefined) return undefined;
    return parts.length > 1
      ? new Unreadable('must be given only once')
      : convertPart(parts[0], from);
  };
}

export function many(from: FromText): FromFields {
  return (fields, name) => fields.get(name)?.map((part) => convertPart(part, from));
}

/** A map or a struct: JSON text under `name`, or its entries as `name[key]=value`. */
export function entries(items: FromFields | Readonly<Record<string, FromFields>>): FromFields {
  const whole = one(asJson);
  return (fields, name) => {
    let json: JsonObject | undefined;
    for (const field of fields.keys()) {
      if (!field.startsWith(`${name}[`) || !field.endsWith(']')) continue;
      const key = field.slice(name.length + 1, -1);
      if (key.includes('][')) return new Unreadable('takes one level of [key]; nest as JSON text');
      const from = typeof items === 'function' ? items : own(items, key);
      setOwn((json ??= {}), key, from?.(fields, field));
    }
    if (json && fields.has(name)) return new Unreadable('must be JSON text or entries, not both');
    return json ?? whole(fields, name);
  };
}
