import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll } from 'vitest';

export const root = path.resolve(import.meta.dirname, '../..');

/** A test file may have installed packages in a dozen folders. */
const REMOVAL_MILLISECONDS = 600_000;

const folders: string[] = [];

afterAll(() => {
  for (const folder of folders) fs.rmSync(folder, { recursive: true, force: true });
}, REMOVAL_MILLISECONDS);

/** A temporary folder holding `files`, removed when the test file ends. Its name has a space. */
export function scratch(files: Record<string, string | Uint8Array> = {}) {
  const dir = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'gs test-')));
  folders.push(dir);
  const folder = {
    dir,
    path: (name: string) => path.join(dir, name),
    read: (name: string) => fs.readFileSync(path.join(dir, name), 'utf8'),
    list: (name = '.') => fs.readdirSync(path.join(dir, name)).sort(),
    write(name: string, content: string | Uint8Array) {
      fs.mkdirSync(path.dirname(path.join(dir, name)), { recursive: true });
      fs.writeFileSync(path.join(dir, name), content);
    },
    /** Makes packages importable from the folder: this one, or any that it has installed. */
    link(...packages: string[]) {
      for (const name of packages) {
        const target = name === 'gs-toolchain' ? root : path.join(root, 'node_modules', name);
        const link = path.join(dir, 'node_modules', name);
        fs.mkdirSync(path.dirname(link), { recursive: true });
        fs.symlinkSync(target, link, 'junction');
      }
    },
  };
  for (const [name, content] of Object.entries(files)) folder.write(name, content);
  return folder;
}
