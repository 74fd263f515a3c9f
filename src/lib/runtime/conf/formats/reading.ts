import { confMessages } from '../../../base/diagnostics/catalogue/conf.js';
import type { Diagnostic } from '../../../base/diagnostics/types.js';
import type { SourceFile } from '../../../base/source-file.js';
import type { Layer, Origin } from '../model/origin.js';
import { safeLocation } from '../secrets/locations.js';

/** What a reader is given. It adds what it finds wrong to `diagnostics`, and reads on if it can. */
export interface Reading {
  readonly file: SourceFile;
  readonly layer: Layer;
  readonly diagnostics: Diagnostic[];
  readonly importedBy?: Origin | undefined;
  /** Its bytes are known to be UTF-8 or UTF-16, so it was not read as Latin-1. */
  readonly isUnicode?: boolean;
}

export function originIn({ file, layer, importedBy }: Reading, offset?: number): Origin {
  const origin = { layer, name: file.path, importedBy };
  return offset === undefined ? origin : { ...origin, file, offset };
}

export function reportSyntax(
  reading: Reading,
  format: string,
  reason: string,
  offset: number,
): void {
  const { file, diagnostics } = reading;
  const isPasted = file.locate(offset).lineText?.includes('\u00a0');
  const hint = isPasted
    ? 'this line has a no-break space (U+00A0); replace it with a normal space'
    : undefined;
  diagnostics.push(confMessages.syntax({ format, reason, hint, at: safeLocation(file, offset) }));
}
