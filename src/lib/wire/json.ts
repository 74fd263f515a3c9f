import { EXPANDS_TOO_FAR, parsesTooLarge } from './expansion.js';
import type { IssueCode } from './issues.js';

export const MAX_DEPTH = 128;
export const TOO_DEEP = `is nested deeper than the limit of ${MAX_DEPTH}`;

/** Stands in for input that could not be parsed, and says why. */
export class Unreadable {
  readonly detail: string;
  readonly code: IssueCode;

  constructor(detail: string, code: IssueCode = 'type') {
    this.code = code;
    this.detail = detail;
  }
}

/**
 * Parses JSON, or returns an `Unreadable`. With `exact`, integers that a number would round come
 * out as bigints.
 */
export function parseJson(text: string, exact = false): unknown {
  if (text.length > 2 * MAX_DEPTH && isTooDeep(text)) return new Unreadable(TOO_DEEP, 'limit');
  try {
    if (!exact || !/\d{16}/.test(text)) return JSON.parse(text);
    JSON.parse(text);
  } catch (error) {
    return new Unreadable(`is not valid JSON: ${(error as Error).message}`);
  }
  return parseExactly(text);
}

/** As `parseJson`, for text that anyone may have sent. */
export function parseRequestJson(text: string, exact = false): unknown {
  return parsesTooLarge(text) ? new Unreadable(EXPANDS_TOO_FAR, 'limit') : parseJson(text, exact);
}

function isTooDeep(text: string): boolean {
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') at = closingQuote(text, at);
    else if (character === '{' || character === '[') depth++;
    else if (character === '}' || character === ']') depth--;
    if (depth > MAX_DEPTH) return true;
  }
  return false;
}

function closingQuote(text: string, opening: number): number {
  for (let at = text.indexOf('"', opening + 1); at !== -1; at = text.indexOf('"', at + 1)) {
    let backslashes = 0;
    while (text[at - 1 - backslashes] === '\\') backslashes++;
    if (backslashes % 2 === 0) return at;
  }
  return text.length;
}

/** Hides each long integer of valid JSON in a marked string, which `JSON.parse` cannot round. */
function parseExactly(text: string): unknown {
  const mark = `${Math.random()}${Math.random()}:`;
  // Written as {16,}, it would overflow the stack at a number with millions of digits.
  const token = /"|[\d.eE+-]{16}[\d.eE+-]*/g;
  let marked = '';
  let copied = 0;
  for (let match = token.exec(text); match; match = token.exec(text)) {
    if (match[0] === '"') {
      token.lastIndex = closingQuote(text, match.index) + 1;
    } else if (/^-?\d{16,20}$/.test(match[0])) {
      marked += `${text.slice(copied, match.index)}"${mark}${match[0]}"`;
      copied = token.lastIndex;
    }
  }
  return restoreIntegers(JSON.parse(marked + text.slice(copied)), mark);
}

/** Several times faster than a reviver, which is called for every value. */
function restoreIntegers(json: unknown, mark: string): unknown {
  if (typeof json === 'string') {
    return json.startsWith(mark) ? BigInt(json.slice(mark.length)) : json;
  }
  if (typeof json !== 'object' || json === null) return json;
  const holder = json as Record<string | number, unknown>;
  const keys = Array.isArray(json) ? json.keys() : Object.keys(json);
  for (const key of keys) holder[key] = restoreIntegers(holder[key], mark);
  return holder;
}
