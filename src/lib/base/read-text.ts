import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { fileMessages } from './diagnostics/catalogue/files.js';
import { DiagnosticError } from './diagnostics/diagnostic.js';
import { displayPath, failureReason } from './file-system.js';
import { SourceFile } from './source-file.js';

const MAX_MEBIBYTES = 16;
export const MAX_TEXT_BYTES = MAX_MEBIBYTES * 1024 * 1024;

const LONE_SURROGATE = /\p{Surrogate}/u;
const ENCODING_HINT = 'save it as UTF-8, or as UTF-16 with a byte-order mark';

export interface DecodeOptions {
  /** Reads bytes that are not UTF-8 as ISO-8859-1, as Java does for `.properties`. */
  readonly latin1Fallback?: boolean;
}

/** Reads a user's text file, or throws a `DiagnosticError` that says why it cannot. */
export function readText(file: string, options: DecodeOptions = {}): SourceFile {
  const path = displayPath(file);
  let bytes: Buffer | undefined;
  try {
    if (statSync(file).size <= MAX_TEXT_BYTES) bytes = readFileSync(file);
  } catch (error) {
    throw new DiagnosticError([fileMessages.unreadable({ path, reason: failureReason(error) })]);
  }
  if (bytes === undefined || bytes.length > MAX_TEXT_BYTES) {
    throw new DiagnosticError([fileMessages.tooLarge({ path, limit: `${MAX_MEBIBYTES} MiB` })]);
  }
  return decodeText(path, bytes, options);
}

/** Decodes UTF-8, or UTF-16 with a byte-order mark. `path` names the text in diagnostics. */
export function decodeText(path: string, bytes: Buffer, options: DecodeOptions = {}): SourceFile {
  const source = isUtf16(bytes) ? decodeUtf16(path, bytes) : decodeUtf8(path, bytes, options);
  const nul = source.text.indexOf('\0');
  if (nul !== -1) reject(source, nul, 'it contains a NUL character');
  return source;
}

function isUtf16(bytes: Buffer): boolean {
  return (bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] === 0xfe && bytes[1] === 0xff);
}

function decodeUtf16(path: string, bytes: Buffer): SourceFile {
  const units = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % 2)));
  if (bytes[0] === 0xfe) units.swap16();
  const source = new SourceFile(path, units.toString('utf16le'));
  const broken = source.text.search(LONE_SURROGATE);
  if (broken !== -1) reject(source, broken, 'it contains half of a UTF-16 surrogate pair');
  if (units.length < bytes.length) {
    reject(source, source.text.length, 'it ends in the middle of a UTF-16 character');
  }
  return source;
}

function decodeUtf8(path: string, bytes: Buffer, options: DecodeOptions): SourceFile {
  if (isUtf8(bytes)) return new SourceFile(path, bytes.toString('utf8'));
  if (options.latin1Fallback) return new SourceFile(path, bytes.toString('latin1'));

  // Valid text survives a round trip, so the first difference lies in the first bad sequence.
  const repaired = Buffer.from(bytes.toString('utf8'));
  let bad = 0;
  while (bad < bytes.length && bytes[bad] === repaired[bad]) bad++;
  while (!isUtf8(bytes.subarray(0, bad))) bad--;
  const valid = new SourceFile(path, bytes.toString('utf8', 0, bad));
  const byte = bytes.toString('hex', bad, bad + 1).toUpperCase();
  return reject(valid, valid.text.length, `the byte 0x${byte} is not UTF-8`);
}

/** Gives no code frame: the line is unreadable, and may hold a secret. */
function reject(source: SourceFile, offset: number, reason: string): never {
  const { path, line, column } = source.locate(offset);
  const at = { path, line, column, length: 1 };
  throw new DiagnosticError([fileMessages.badEncoding({ reason, at, hint: ENCODING_HINT })]);
}
