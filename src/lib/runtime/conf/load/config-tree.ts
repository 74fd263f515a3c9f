// A folder in which each file is a key, as Docker and Kubernetes mount secrets.
import fs from 'node:fs';
import path from 'node:path';
import { confMessages } from '../../../base/diagnostics/catalogue/conf.js';
import { DiagnosticError } from '../../../base/diagnostics/diagnostic.js';
import type { Diagnostic } from '../../../base/diagnostics/types.js';
import { displayPath, isFolder } from '../../../base/file-system.js';
import { checkPath } from '../formats/limit-checks.js';
import { readSecretFile, withoutFinalNewline } from '../formats/secret-file.js';
import type { Document } from '../model/document.js';
import { pathOfFileKey } from '../model/keys.js';
import { LIMITS } from '../model/limits.js';
import { announceFile, listFolder, realPath, type ConfigFile } from './file-groups.js';

/** Kubernetes keeps the real files in such folders, and links to them from beside them. */
export function isVolumeInternal(name: string): boolean {
  return name.startsWith('..');
}

/** Every file below a folder, through links. Throws a `DiagnosticError` if it cannot list them. */
export function filesInTree(root: string): string[] {
  const files: string[] = [];
  let count = 0;

  function visit(folder: string, above: readonly string[]): void {
    const diagnostics: Diagnostic[] = [];
    const names = listFolder(folder, diagnostics, true) ?? [];
    if (diagnostics.length > 0) throw new DiagnosticError(diagnostics);
    const real = realPath(folder);
    if (above.includes(real)) return;
    for (const name of names.filter((each) => !isVolumeInternal(each))) {
      if (++count > LIMITS.treeEntries) {
        const what = `the number of files and folders in ${displayPath(root)}`;
        throw new DiagnosticError([confMessages.overLimit({ what, limit: LIMITS.treeEntries })]);
      }
      const entry = path.join(folder, name);
      if (isFolder(entry)) visit(entry, [...above, real]);
      // For a moment in a rotation, the link of a removed key leads nowhere.
      else if (fs.existsSync(entry)) files.push(entry);
    }
  }

  visit(root, []);
  return files;
}

export function readTree({ path: root, layer, importedBy }: ConfigFile): Document {
  return filesInTree(root).map((file) => {
    announceFile(file);
    const name = displayPath(file);
    const origin = { layer, name, importedBy };
    const keyPath = pathOfFileKey(path.relative(root, file).split(path.sep).join('.'));
    checkPath(keyPath, origin);
    const content = readSecretFile(file, (reason) =>
      confMessages.secretUnread({ what: name, reason }),
    );
    // As in Spring, text of several lines, such as a certificate, stays whole.
    const isOneLine = !content.text.slice(0, -1).includes('\n');
    return {
      path: keyPath,
      kind: 'value',
      origin,
      ...(isOneLine ? withoutFinalNewline(content) : content),
    };
  });
}
