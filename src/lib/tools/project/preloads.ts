import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { packageRoot } from '../../base/package-root.js';

/** The URL of a module that is imported before the user's code. */
export function preloadUrl(
  name: 'typescript' | 'gs-run-link' | 'hook-loading' | 'not-installed' | 'standby',
): string {
  return pathToFileURL(path.join(packageRoot, 'templates', 'node', `${name}.js`)).href;
}
