import fs from 'node:fs';
import path from 'node:path';
import { confMessages } from '../../base/diagnostics/catalogue/conf.js';
import { DiagnosticError, hasErrors } from '../../base/diagnostics/diagnostic.js';
import type { Diagnostic, Severity } from '../../base/diagnostics/types.js';
import { decodeText } from '../../base/read-text.js';
import { writeFiles } from '../../base/write-files.js';
import { formatOf, FORMATS, writeAs, type Format } from '../../runtime/conf/formats/table.js';
import { loadFiles } from '../../runtime/conf/load/files.js';
import type { Loaded } from '../../runtime/conf/load/layer-stack.js';
import type { LoadOptions } from '../../runtime/conf/load/options.js';
import { escapePlaceholders } from '../../runtime/conf/model/template.js';
import { variableName } from '../../runtime/conf/model/variables.js';
import { PLATFORM_KEY } from '../../runtime/conf/values/platforms.js';
import { Store } from '../../runtime/conf/values/store.js';
import { rowsOf, type Row } from './rows.js';

export interface MergeOptions {
  readonly output?: string | undefined;
  readonly format?: Format | undefined;
  readonly resolve?: boolean;
}

/** Merges just the given files, and writes `output` only if the text reads back the same. */
export async function mergeFiles(
  layers: LoadOptions,
  { output, format: chosen, resolve }: MergeOptions,
): Promise<{ text: string; warnings: Diagnostic[] }> {
  const format = chosen ?? (output === undefined ? 'properties' : formatOf(output));
  if (!format) {
    throw new DiagnosticError([
      confMessages.unknownFormat({ path: output ?? '', hint: 'add --format' }),
    ]);
  }

  const loaded = await loadFiles(layers);
  const merged = rowsOf(loaded.store, { raw: !resolve });
  const rows = resolve
    ? merged.map((row) => ({ ...row, text: escapePlaceholders(row.text), isTemplate: true }))
    : merged;
  const text = await writeAs(format, rows);
  const isOntoInput = output !== undefined && isInput(output, layers, loaded);
  const diagnostics = [
    ...loaded.warnings,
    ...documentsLeftOut(loaded, isOntoInput ? 'error' : 'warning'),
    ...(await readBack(text, format, rows)),
  ];
  if (hasErrors(diagnostics)) throw new DiagnosticError(diagnostics);
  if (output !== undefined) writeFiles([{ path: output, content: text }]);
  return { text, warnings: diagnostics };
}

/** Whether the load read `file`, by any name: as an added file, or in an added folder. */
function isInput(file: string, layers: LoadOptions, loaded: Loaded): boolean {
  if (!fs.existsSync(file)) return false;
  const resolve = (added: string): string => path.resolve(layers.cwd ?? '', added);
  const folders = (layers.dirs ?? []).map(resolve);
  const inFolders = loaded.inputFiles().filter((input) => folders.includes(path.dirname(input)));
  const inputs = [...(layers.files ?? []).map(resolve), ...inFolders].filter(fs.existsSync);
  const target = fs.realpathSync(file);
  return inputs.some((input) => fs.realpathSync(input) === target);
}

/** The output is one document, so those of other profiles and platforms are not in it. */
function documentsLeftOut(loaded: Loaded, severity: Severity): Diagnostic[] {
  const { profiles, knownProfiles, otherPlatforms } = loaded;
  function leftOut(kind: 'profile' | 'platform', name: string, flag: string): Diagnostic {
    const hint = `choose it with ${flag}, and write to a file that is not an input`;
    return { ...confMessages.documentsLeftOut({ kind, name, hint }), severity };
  }
  return [
    ...knownProfiles
      .filter((name) => !profiles.includes(name))
      .map((name) => leftOut('profile', name, '--profile')),
    ...otherPlatforms.map((name) => leftOut('platform', name, `-D${PLATFORM_KEY}=${name}`)),
  ];
}

async function readBack(text: string, format: Format, rows: readonly Row[]): Promise<Diagnostic[]> {
  const diagnostics: Diagnostic[] = [];
  const file = decodeText(`the ${format} output`, Buffer.from(text));
  const documents = await FORMATS[format].read({ file, layer: 'local file', diagnostics });
  if (hasErrors(diagnostics)) return diagnostics;

  const store = new Store({ documents, variables: [], args: [] });
  const identify = (row: Row): string =>
    format === 'env' ? variableName(row.path).replace(/_+/g, '_') : row.key;
  const read = new Map(rowsOf(store, { raw: true }).map((row) => [identify(row), row]));
  return rows.flatMap((row) => {
    const { key } = row;
    const again = read.get(identify(row));
    if (again?.text !== row.text) {
      return confMessages.cannotWrite({
        format,
        key,
        reason: 'its key or its text would not read back the same',
      });
    }
    if (again.kind !== row.kind) {
      return confMessages.writtenLoosely({
        format,
        key,
        reason: `an empty ${row.kind} becomes an empty value`,
      });
    }
    const reason = `it is listed as '${again.key}', though binding still finds it`;
    return again.key === key ? [] : confMessages.writtenLoosely({ format, key, reason });
  });
}
