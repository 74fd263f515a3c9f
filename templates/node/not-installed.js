// Lets `gs init` load a new project's app before its packages are installed.
import fs from 'node:fs';
import { register } from 'node:module';
import { isMainThread } from 'node:worker_threads';

// Node runs the hook below in a thread of its own.
if (isMainThread) register(import.meta.url);

const PACKAGE = /^(?!node:|file:|data:)[\w@]/;
const NAMED_IMPORT = /import \{([^}]*)\} from '([^']+)'/g;

export async function resolve(specifier, context, next) {
  if (/^gs-toolchain(\/|$)/.test(specifier)) {
    return next(specifier, { ...context, parentURL: import.meta.url });
  }
  try {
    return await next(specifier, context);
  } catch (error) {
    if (!PACKAGE.test(specifier)) throw error;
    return { url: standIn(specifier, context.parentURL), shortCircuit: true };
  }
}

/** No bean is made, so the names that the templates import from a package only need to exist. */
function standIn(specifier, importer) {
  const imports = fs.readFileSync(new URL(importer), 'utf8').matchAll(NAMED_IMPORT);
  const names = [...imports].flatMap(([, list, from]) =>
    from === specifier ? list.split(',') : [],
  );
  const classes = names.flatMap((name) => /^\s*(?!type )(\w+)/.exec(name)?.[1] ?? []);
  const source = classes.map((name) => `export class ${name} {}`).join('');
  return `data:text/javascript,${source}export default {}`;
}
