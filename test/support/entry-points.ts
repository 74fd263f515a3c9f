import path from 'node:path';
import { libraryEntryPoints, manifest } from '../../scripts/entry-points.js';

/** As users import them: `gs-toolchain`, `gs-toolchain/mock` and so on. */
export const ENTRY_POINTS = libraryEntryPoints.map(({ subpath }) =>
  path.posix.join(manifest.name, subpath),
);
