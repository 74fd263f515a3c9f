import { getTsconfig } from 'get-tsconfig';

/** `.ts` where the nearest tsconfig allows that, so that Node can run the files as they are. */
export function importExtension(folder: string): '.ts' | '.js' {
  try {
    const options = getTsconfig(folder)?.config.compilerOptions;
    const allowsTs =
      options?.allowImportingTsExtensions ?? options?.rewriteRelativeImportExtensions;
    return allowsTs ? '.ts' : '.js';
  } catch {
    // A broken tsconfig is the compiler's to report, and `.js` works under any.
    return '.js';
  }
}
