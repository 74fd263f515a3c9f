import path from 'node:path';
import { confMessages } from '../../../base/diagnostics/catalogue/conf.js';
import { diagnosticsOf, type Diagnostic } from '../../../base/diagnostics/diagnostic.js';
import { readText } from '../../../base/read-text.js';
import type { Document } from '../document.js';
import { variablesAsDocument } from '../layers/environment.js';
import { mentionsSecret, type Layer } from '../origin.js';
import { readDotenv } from './dotenv.js';
import { readObject } from './object.js';
import { originIn, type Reading } from './reading.js';

export type Format = 'properties' | 'yaml' | 'toml' | 'json' | 'env';

/** Parses the text of a file in another format. */
export type Reader = (text: string) => object | Promise<object>;
export type Readers = Readonly<Record<string, Reader>>;

/** In the order in which the files of one name are read. */
export const EXTENSIONS = new Map<string, Format>([
  ['properties', 'properties'],
  ['yaml', 'yaml'],
  ['yml', 'yaml'],
  ['toml', 'toml'],
  ['tml', 'toml'],
  ['json', 'json'],
]);

export function extensionOf(file: string): string {
  return path.extname(file).slice(1).toLowerCase();
}

export function formatOf(file: string): Format | undefined {
  const isDotenv = /(^|\.)env$|^\.env\./.test(path.basename(file));
  return EXTENSIONS.get(extensionOf(file)) ?? (isDotenv ? 'env' : undefined);
}

/** Each format's library loads only when a file needs it. */
export async function parseDocuments(format: Format, reading: Reading): Promise<Document[]> {
  switch (format) {
    case 'properties':
      return (await import('./properties.js')).readProperties(reading);
    case 'yaml':
      return (await import('./yaml.js')).readYaml(reading);
    case 'toml':
      return (await import('./toml.js')).readToml(reading);
    case 'json':
      return (await import('./json.js')).readJson(reading);
    case 'env':
      return [variablesAsDocument(readDotenv(reading))];
  }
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
    const source = readText(file, { latin1Fallback: format === 'properties' });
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
  const format = extension === 'env' ? extension : EXTENSIONS.get(extension);
  if (format) return parseDocuments(format, reading);
  const known = [...EXTENSIONS.keys(), 'env', ...Object.keys(readers)];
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
