// The one way in for commands that take either IDL or an OpenAPI document.
import { counted } from '../../base/counted.js';
import { importMessages } from '../../base/diagnostics/catalogue/import.js';
import { diagnosticsOf, type Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { displayPath } from '../../base/file-system.js';
import type { Compilation } from '../idl/compile.js';
import { compileProject } from '../idl/project.js';
import { diskReader, documentIn } from './document-files.js';
import type { ImportOptions } from './import-document.js';

/** These commands run again and again, so they show only the first warnings of a document. */
const MOST_WARNINGS = 10;

/** As `compileProject`. `read` replaces the disk for a document. */
export async function compileInputs(
  inputs: readonly string[],
  options: Partial<ImportOptions> = {},
): Promise<Compilation> {
  try {
    const document = documentIn(inputs);
    if (document === undefined) return compileProject(inputs);
    const { read = diskReader(document), onStep } = options;
    const { importDocument } = await import('./import-document.js');
    const { api, diagnostics } = importDocument(document, { read, onStep });
    return { api, diagnostics: abridged(diagnostics, displayPath(document)) };
  } catch (error) {
    return { api: undefined, diagnostics: diagnosticsOf(error) };
  }
}

function abridged(diagnostics: readonly Diagnostic[], path: string): Diagnostic[] {
  const { skipped, loss, sloppy, moreWarnings } = importMessages;
  const rank = ({ code }: Diagnostic): number =>
    [skipped.code, loss.code, sloppy.code].indexOf(code);
  const shown = diagnostics.toSorted((a, b) => rank(a) - rank(b)).slice(0, MOST_WARNINGS);
  if (shown.length === diagnostics.length) return shown;
  const warnings = counted(diagnostics.length - shown.length, 'more warning');
  return [
    ...shown,
    moreWarnings({ path, warnings, hint: `run gs idl import ${path} --dry-run to see them all` }),
  ];
}
