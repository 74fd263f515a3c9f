import { randomUUID } from 'node:crypto';
import fs from 'node:fs/promises';
import path from 'node:path';
import type { FilePart } from '../../core/multipart.js';

const UNSAFE = process.platform === 'win32' ? /[\p{Cc}:*?"<>|]/gu : /\p{Cc}/gu;

/** The file's name is one segment, so joining it to a folder stays in that folder. */
export function toFile({ bytes, filename = '', type }: FilePart): File {
  const name = (filename.split(/[\\/]/).at(-1) ?? '').replace(UNSAFE, '_');
  return new File([bytes], /^[. ]*$/.test(name) ? 'upload' : name, { type });
}

/** Writes beside the target and renames, so that no reader sees half a file. */
export async function saveFile(file: Blob, target: string): Promise<void> {
  if (!(file instanceof Blob)) throw new TypeError('saveFile() takes an uploaded File');
  if (/(?:^|[\\/])$/.test(target)) {
    throw new TypeError(`saveFile() takes the path of a file, not of the folder '${target}'`);
  }
  const folder = path.dirname(target);
  const temporary = path.join(folder, `.gs-${randomUUID()}.tmp`);
  await fs.mkdir(folder, { recursive: true });
  try {
    await fs.writeFile(temporary, new Uint8Array(await file.arrayBuffer()), { flag: 'wx' });
    await fs.rename(temporary, target);
  } catch (error) {
    await fs.rm(temporary, { force: true });
    throw error;
  }
}
