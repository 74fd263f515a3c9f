// JSON inside one value, which is how a variable gives a whole list or map.
import { DiagnosticError } from '../../../base/diagnostics/diagnostic.js';
import type { Diagnostic } from '../../../base/diagnostics/types.js';
import type { Assignment, Document } from '../model/document.js';
import { formatKey } from '../model/keys.js';
import { readObject } from './object.js';

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
/** `[a, b]` or `["a"`, but not `[::1]:80,[::2]:80`. */
const MEANT_AS_JSON = /^\s*\[(\s*["'{]|[^[\],]*,[^[\]]*(\]\s*)?$)/;

export function startsLikeJson(text: string): boolean {
  return /^\s*[[{]/.test(text);
}

/** Whether text that is not JSON was meant to be, so that cutting it at commas would be wrong. */
export function isBrokenJsonList(text: string): boolean {
  return MEANT_AS_JSON.test(text);
}

/** What a JSON array or object sets below the value's key, or `undefined` for other text. */
export function readJsonText(value: Assignment): Document | undefined {
  const { path, text, origin, isLiteral = false, isSecret = false } = value;
  if (!startsLikeJson(text)) return undefined;
  try {
    JSON.parse(text);
  } catch {
    return undefined;
  }
  // Numbers keep their digits, which a double would not.
  const quoted = text.replace(STRING_OR_NUMBER, (token) =>
    token[0] === '"' ? token : `"${token}"`,
  );
  const diagnostics: Diagnostic[] = [];
  const values = new Map([[formatKey(path), JSON.parse(quoted) as unknown]]);
  const document = readObject(values, origin, diagnostics);
  if (diagnostics.length > 0) throw new DiagnosticError(diagnostics);
  return document.map((assignment) => ({ ...assignment, isQuoted: false, isLiteral, isSecret }));
}
