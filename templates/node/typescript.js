// Lets Node load the user's TypeScript, as ES modules or as CommonJS. Importing `tsx` itself would
// leave worker threads out.
import { register as registerRequire } from 'tsx/cjs/api';
import { register as registerImport } from 'tsx/esm/api';

registerRequire();
registerImport();
