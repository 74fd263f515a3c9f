// Places for diagnostics, whose code frames show no secret.
import { DiagnosticError, inReadingOrder } from '../../../base/diagnostics/diagnostic.js';
import type { Diagnostic, Location } from '../../../base/diagnostics/types.js';
import type { SourceFile } from '../../../base/source-file.js';
import type { Origin } from '../model/origin.js';
import { maskPasswords } from './embedded.js';
import { looksSecret, MASK } from './names.js';

const LEADING_KEY = /^[\s{,-]*(?:export\s+)?["']?[\w.[\]-]+["']?(?:\s*=\s*|:\s+|:$)/;
/** Whether a name that ends in `key` is a secret depends on its parents, which text hides. */
const KEY_IN_TEXT = /key[\w-]{0,8}["']?[ \t]*[:=]/i;
const holdsSecrets = new WeakMap<SourceFile, boolean>();

export function locateOrigin(origin: Origin | undefined): Location | undefined {
  return origin?.file && origin.offset !== undefined
    ? safeLocation(origin.file, origin.offset)
    : undefined;
}

/** For a secret that only code knows to be one. */
export function markHoldsSecret({ file }: Origin): void {
  if (file) holdsSecrets.set(file, true);
}

export function mentionsSecret(text: string): boolean {
  return looksSecret(text) || KEY_IN_TEXT.test(text) || maskPasswords(text) !== text;
}

/**
 * A place whose code frame shows no secret. In broken text nobody can tell which key a line belongs
 * to, so in a file that mentions any secret the frame keeps only the line's own key.
 */
export function safeLocation(file: SourceFile, offset: number): Location {
  const location = file.locate(offset, offset + 1);
  const line = location.lineText ?? '';
  if (!holdsSecrets.has(file)) holdsSecrets.set(file, mentionsSecret(file.text));
  if (!holdsSecrets.get(file)) return location;

  const kept = LEADING_KEY.exec(line)?.[0] ?? /^\s*/.exec(line)?.[0] ?? '';
  if (kept === line) return location;
  const column = Math.min(location.column, kept.length + 1);
  return { ...location, column, length: 1, lineText: kept + MASK };
}

/** A line of a file may hold a value that only the code knows to be a secret. */
export function withoutFrames(diagnostics: readonly Diagnostic[]): DiagnosticError {
  const stripped = diagnostics.map((diagnostic) => {
    if (!diagnostic.location) return diagnostic;
    const { path, line, column, length } = diagnostic.location;
    return { ...diagnostic, location: { path, line, column, length } };
  });
  return new DiagnosticError(inReadingOrder(stripped));
}
