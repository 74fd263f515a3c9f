// Lets Node load the user's TypeScript, as ES modules or as CommonJS.
import Module from 'node:module';
import path from 'node:path';

const OWN_BUILD = path.resolve(import.meta.dirname, '..', '..', 'dist') + path.sep;
const INSTALLED_BUILD = path.join(path.sep, 'node_modules', 'gs-toolchain', 'dist', path.sep);

const loadNatively = Module._extensions['.js'];
await import('tsx');
const loadWithTsx = Module._extensions['.js'];

// For a `require`, tsx would make a CommonJS copy of this package, whose tokens and classes would not
// be those of the parts that it imports later.
Module._extensions['.js'] = (module, file) => {
  const isOurs = file.startsWith(OWN_BUILD) || file.includes(INSTALLED_BUILD);
  return (isOurs ? loadNatively : loadWithTsx)(module, file);
};
