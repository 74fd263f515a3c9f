import fs from 'node:fs';
import path from 'node:path';
import { projectMessages } from '../../base/diagnostics/catalogue/project.js';
import { DiagnosticError } from '../../base/diagnostics/diagnostic.js';
import { displayPath, isFolder } from '../../base/file-system.js';

/** Throws if writing the files `names` into `dir` would replace anything. The error lists every clash. */
export function rejectClashes(dir: string, names: readonly string[]): void {
  const clashes = new Set(names.flatMap((name) => obstacleTo(path.join(dir, name)) ?? []));
  if (clashes.size === 0) return;
  const hint = 'nothing was written; move what is in the way, or choose another folder';
  throw new DiagnosticError(
    [...clashes].map((file, index) =>
      projectMessages.inTheWay({
        path: displayPath(file),
        hint: index === clashes.size - 1 ? hint : undefined,
      }),
    ),
  );
}

/** The file itself if it exists, even as a broken link, or a file where one of its folders should be. */
function obstacleTo(file: string, isFolderWanted = false): string | undefined {
  const parent = path.dirname(file);
  const above = parent === file ? undefined : obstacleTo(parent, true);
  if (above !== undefined || !fs.lstatSync(file, { throwIfNoEntry: false })) return above;
  return isFolderWanted && isFolder(file) ? undefined : file;
}
