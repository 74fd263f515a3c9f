import { parseRequestJson } from './json.js';
import { own } from './objects.js';

/**
 * Turns a text into the JSON value that it stands for. Text that stands for none stays as it is,
 * and the type's reader then rejects it.
 */
export type FromText = (text: string) => unknown;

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

/** In a query or a form, where a ticked checkbox with no value of its own sends `on`. */
export function asCheckbox(text: string): unknown {
  return text === 'on' || text === 'off' ? text === 'on' : asBool(text);
}

export function asInt(text: string): unknown {
  if (!/^-?\d{1,40}$/.test(text)) return text;
  return text.length > 15 ? BigInt(text) : Number(text) || 0;
}

export function asFloat(text: string): unknown {
  return /^-?(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?$/.test(text) ? Number(text) : text;
}

/** For a date or a string enum. Unlike with `asString`, a blank one is absent. */
export function asWord(text: string): string {
  return text;
}

/** A `+` that no one has escaped arrives as a space. */
export function asDatetime(text: string): string {
  return text.replace(/ (?=\d\d:\d\d$)/, '+');
}

export function asJson(text: string): unknown {
  return parseRequestJson(text, true);
}

/** Takes a member's number, its name, or its name in quotes. */
export function asEnum(members: Readonly<Record<string, number>>, byName = false): FromText {
  return (text) => {
    if (text === 'null' && own(members, text) === undefined) return null;
    const name = text.replace(/^"(.*)"$/, '$1');
    if (!byName) return own(members, name) ?? asInt(text);
    const number = asInt(text);
    return Object.keys(members).find((member) => members[member] === number) ?? asInt(name);
  };
}

/** For an enum in a path. Elsewhere 0 reads as absent, but a path always has its value. */
export function nonZero(from: FromText): FromText {
  return (text) => (from(text) === 0 ? text : from(text));
}
