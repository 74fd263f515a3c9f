import { loadConfig } from '../../src/lib/runtime/conf/index.js';
import { scratch } from './scratch.js';

/** Loads a project of these files, with no variables or arguments but the given ones. */
export function configOf(files, options = {}) {
  return loadConfig({ cwd: scratch(files).dir, env: {}, argv: [], ...options });
}

export async function valuesOf(files, options = {}) {
  const props = await configOf(files, options);
  return Object.fromEntries(props.keys().map((key) => [key, props.get(key)]));
}

/** Each warning's code, message and hint, on one line. */
export async function warningsOf(files, options = {}) {
  const { warnings } = await configOf(files, options);
  return warnings.map(({ code, message, hint = '' }) =>
    `${code} ${message}; ${hint}`.replaceAll('\\', '/'),
  );
}
