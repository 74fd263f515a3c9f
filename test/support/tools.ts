import fs from 'node:fs';
import path from 'node:path';

/**
 * Finds a program on the PATH, for `test.skipIf(!found)`. In CI a missing one is an error, so that
 * no test is skipped there unnoticed.
 */
export function findTool(...names: string[]) {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const extension = process.platform === 'win32' ? '.exe' : '';
  const found = names
    .flatMap((name) => folders.map((folder) => path.join(folder, name + extension)))
    .find((file) => fs.existsSync(file));
  if (!found && process.env.CI) throw new Error(`CI needs ${names[0]} on the PATH`);
  return found;
}
