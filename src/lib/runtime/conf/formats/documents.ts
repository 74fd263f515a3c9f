// Reads text in one of our formats, or in one of the user's.
import { confMessages } from '../../../base/diagnostics/catalogue/conf.js';
import { diagnosticsOf, type Diagnostic } from '../../../base/diagnostics/diagnostic.js';
import { readText } from '../../../base/read-text.js';
import type { Document } from '../model/document.js';
import type { Layer } from '../model/origin.js';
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

/** Reads a file by its extension. What is wrong with it goes into `diagnostics`. */
export async function readDocuments(
  file: string,
  layer: Layer,
  readers: Readers,
  diagnostics: Diagnostic[],
): Promise<Document[]> {
  const extension = extensionOf(file);
  const format = formatOf(file);
  try {
    const source = readText(file, { latin1Fallback: mayBeLatin1(format) });
    const name = Object.hasOwn(readers, extension) ? extension : format;
    return await parseAs(name ?? extension, { file: source, layer, diagnostics }, readers);
  } catch (error) {
    diagnostics.push(...diagnosticsOf(error));
    return [];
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
    const reason = mentionsSecret(file.text) ? 'its reader refused it' : String(error);
    diagnostics.push(confMessages.syntax({ format: `${format} in ${file.path}`, reason }));
  }
  return [readObject(values, originIn(reading), diagnostics)];
}
