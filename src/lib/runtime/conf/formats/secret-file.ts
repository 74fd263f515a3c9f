// A file whose whole text is one secret value, as Docker and Kubernetes mount them.
import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import { diagnosticsOf } from '../../../base/diagnostics/diagnostic.js';
import type { Diagnostic } from '../../../base/diagnostics/types.js';
import { failureReason } from '../../../base/file-system.js';
import { decodeText, MAX_TEXT_BYTES } from '../../../base/read-text.js';
import type { Assignment } from '../model/document.js';

export type SecretContent = Omit<Assignment, 'path' | 'kind' | 'origin'>;

/** A password may have any characters, so it is never expanded. */
const FLAGS = { isLiteral: true, isSecret: true, isQuoted: true };

/** The text with its line ends as they are. `failure` words the reason why there is none. */
export function readSecretFile(
  file: string,
  failure: (reason: string) => Diagnostic,
): SecretContent {
  const failed = (reason: string): SecretContent => ({
    ...FLAGS,
    text: '',
    failure: failure(reason),
  });
  let bytes: Buffer;
  try {
    const stats = fs.statSync(file);
    // Reading a pipe or a device might never end.
    if (!stats.isFile()) return failed('it is not a regular file');
    if (stats.size > MAX_TEXT_BYTES) {
      return failed(`it is larger than the limit of ${MAX_TEXT_BYTES / 1024 ** 2} MiB`);
    }
    bytes = fs.readFileSync(file);
  } catch (error) {
    return failed(failureReason(error));
  }
  const text = textOf(file, bytes);
  return text === undefined
    ? { ...failed('it is not UTF-8 text'), isBinary: true }
    : { ...FLAGS, text };
}

function textOf(file: string, bytes: Buffer): string | undefined {
  try {
    const { text } = decodeText(file, bytes);
    return isUtf8(bytes) ? bytes.toString().replace(/^\ufeff/, '') : text;
  } catch (error) {
    diagnosticsOf(error);
    return undefined;
  }
}

export function withoutFinalNewline(content: SecretContent): SecretContent {
  return { ...content, text: content.text.replace(/\r?\n$/, '') };
}
