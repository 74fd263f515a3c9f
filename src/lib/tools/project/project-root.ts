import fs from 'node:fs';
import path from 'node:path';

export const PROJECT_FILE = 'gs.json';

/** The nearest folder with a `gs.json`, at or above `folder`. */
export function findRoot(folder: string): string | undefined {
  if (fs.existsSync(path.join(folder, PROJECT_FILE))) return folder;
  return path.dirname(folder) === folder ? undefined : findRoot(path.dirname(folder));
}
