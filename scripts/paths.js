import path from 'node:path';

export const root = path.dirname(import.meta.dirname);

export function inRoot(...segments) {
  return path.join(root, ...segments);
}

/** Written last by a build, so its time says how fresh `dist` is. */
export const buildStamp = inRoot('dist', 'THIRD-PARTY-NOTICES.txt');
