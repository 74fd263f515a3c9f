import { getTsconfig } from 'get-tsconfig';
import { nearestPackage } from './package-json.js';

/**
 * How a relative import in `folder` ends. It is `.ts` where the nearest tsconfig allows that, so that
 * Node can run the files as they are. In CommonJS it is nothing, since Jest and ts-node would not
 * take `.js` to mean the `.ts` file.
 */
export function importExtension(folder: string): '.ts' | '.js' | '' {
  try {
    const options = getTsconfig(folder)?.config.compilerOptions;
    if (options?.allowImportingTsExtensions ?? options?.rewriteRelativeImportExtensions) {
      return '.ts';
    }
    return options && isCommonJs(folder, options.module?.toLowerCase()) ? '' : '.js';
  } catch {
    // A broken tsconfig is the compiler's to report, and `.js` works under any.
    return '.js';
  }
}

function isCommonJs(folder: string, module: string | undefined): boolean {
  if (module === 'commonjs') return true;
  if (module !== undefined && !module.startsWith('node')) return false;
  const manifest = nearestPackage(folder)?.manifest;
  return manifest !== undefined && manifest.type !== 'module';
}
