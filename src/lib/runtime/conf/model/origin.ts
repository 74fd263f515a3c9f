import type { SourceFile } from '../../../base/source-file.js';

/** Lowest first. */
export const LAYERS = [
  'defaults',
  'local file',
  'remote file',
  'remote properties',
  'environment',
  'arguments',
] as const;
export type Layer = (typeof LAYERS)[number];

/** Where a value was set: a place in a file, or the name of a variable, flag or source. */
export interface Origin {
  readonly layer: Layer;
  readonly name: string;
  readonly file?: SourceFile;
  readonly offset?: number;
  /** Where the import is that brought its file in. */
  readonly importedBy?: Origin | undefined;
}

export function describeOrigin({ name, file, offset }: Origin): string {
  return file && offset !== undefined ? `${file.path}:${file.locate(offset).line}` : name;
}

/** `'db.port'`, with its origin where a diagnostic has no place in a file to show that. */
export function describeOwner(key: string, origin: Origin | undefined): string {
  return !origin || origin.offset !== undefined ? `'${key}'` : `'${key}' (from ${origin.name})`;
}
