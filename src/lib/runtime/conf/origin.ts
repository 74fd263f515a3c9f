import type { Location } from '../../base/diagnostics/diagnostic.js';
import type { SourceFile } from '../../base/source-file.js';
import { maskPasswords } from './embedded-secrets.js';
import { looksSecret, MASK } from './secrets.js';

export type Layer =
  'defaults' | 'local file' | 'remote file' | 'remote properties' | 'environment' | 'arguments';

/** Where a value was set: a place in a file, or the name of a variable, flag or source. */
export interface Origin {
  readonly layer: Layer;
  readonly name: string;
  readonly file?: SourceFile;
  readonly offset?: number;
}

const LEADING_KEY = /^[\s{,-]*(?:export\s+)?["']?[\w.[\]-]+["']?(?:\s*=\s*|:\s+|:$)/;
const holdsSecrets = new WeakMap<SourceFile, boolean>();

export function describeOrigin({ name, file, offset }: Origin): string {
  return file && offset !== undefined ? `${file.path}:${file.locate(offset).line}` : name;
}

/** `'db.port'`, with its origin where a diagnostic has no place in a file to show that. */
export function describeOwner(key: string, origin: Origin | undefined): string {
  return !origin || origin.offset !== undefined ? `'${key}'` : `'${key}' (from ${origin.name})`;
}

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
  return looksSecret(text) || maskPasswords(text) !== text;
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
