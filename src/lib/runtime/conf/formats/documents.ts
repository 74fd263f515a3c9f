// Reads text in one of our formats, or in one of the user's.
import { confMessages } from '../../../base/diagnostics/catalogue/conf.js';
import { diagnosticsOf } from '../../../base/diagnostics/diagnostic.js';
import type { Diagnostic } from '../../../base/diagnostics/types.js';
import { readText } from '../../../base/read-text.js';
import type { Document } from '../model/document.js';
import { mentionsSecret } from '../secrets/locations.js';
import { readObject } from './object.js';
import { originIn, type Reading } from './reading.js';
import {
  extensionOf,
  EXTENSIONS,
  FORMAT_NAMES,
  formatNamed,
  formatOf,
  FORMATS,
  mayBeLatin1,
} from './table.js';

/** Parses the text of a file in another format. */
export type Reader = (text: string) => object | Promise<object>;
export type Readers = Readonly<Record<string, Reader>>;

/** Every name that `parseAs` takes. */
export function formatNames(readers: Readers): string[] {
  return [...new Set([...EXTENSIONS.keys(), ...FORMAT_NAMES]), ...Object.keys(readers)];
}

export interface FileToRead extends Pick<Reading, 'layer' | 'importedBy'> {
  readonly path: string;
  /** An extension to read it by, in place of its own. */
  readonly format?: string | undefined;
}

/** The name that `parseAs` takes for a file, if its format is known. */
export function formatNameOf(file: string, readers: Readers): string | undefined {
  const extension = extensionOf(file);
  return Object.hasOwn(readers, extension) ? extension : formatOf(file);
}

/** Reads a file by its extension. What is wrong with it goes into `diagnostics`. */
export async function readDocuments(
  { path, layer, importedBy, format }: FileToRead,
  readers: Readers,
  diagnostics: Diagnostic[],
): Promise<Document[]> {
  const name = format ?? formatNameOf(path, readers) ?? extensionOf(path);
  try {
    return await parseAs(name, { ...decode(path, name), layer, importedBy, diagnostics }, readers);
  } catch (error) {
    diagnostics.push(...diagnosticsOf(error));
    return [];
  }
}

function decode(path: string, format: string): Pick<Reading, 'file' | 'isUnicode'> {
  try {
    return { file: readText(path), isUnicode: true };
  } catch (error) {
    if (!mayBeLatin1(format)) throw error;
    return { file: readText(path, { latin1Fallback: true }) };
  }
}

/** Parses text in the format that an extension names. */
export async function parseAs(
  extension: string,
  reading: Reading,
  readers: Readers,
): Promise<Document[]> {
  const custom = Object.hasOwn(readers, extension) ? readers[extension] : undefined;
  if (custom) return readCustom(custom, extension, reading);
  const format = formatNamed(extension);
  if (format) return FORMATS[format].read(reading);
  const known = formatNames(readers);
  const hint = `its extension must be one of ${known.join(', ')}`;
  reading.diagnostics.push(confMessages.unknownFormat({ path: reading.file.path, hint }));
  return [];
}

async function readCustom(reader: Reader, format: string, reading: Reading): Promise<Document[]> {
  const { file, diagnostics } = reading;
  let values: object = {};
  try {
    values = await reader(file.text);
  } catch (error) {
    const reason = mentionsSecret(file.text) ? 'the custom reader rejected it' : String(error);
    diagnostics.push(confMessages.syntax({ format: `${format} in ${file.path}`, reason }));
  }
  return [readObject(values, originIn(reading), diagnostics)];
}
