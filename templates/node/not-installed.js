// Lets `gs init` load a new project's app before its packages are installed.
import { register } from 'node:module';
import { isMainThread } from 'node:worker_threads';

// Node runs the hook below in a thread of its own.
if (isMainThread) register(import.meta.url);

const PACKAGE = /^(?!node:|file:|data:)[\w@]/;

export async function resolve(specifier, context, next) {
  if (/^gs-toolchain(\/|$)/.test(specifier)) {
    return next(specifier, { ...context, parentURL: import.meta.url });
  }
  try {
    return await next(specifier, context);
  } catch (error) {
    if (!PACKAGE.test(specifier)) throw error;
    // No bean is made, so an app's other packages only need to exist.
    return { url: 'data:text/javascript,export default {}', shortCircuit: true };
  }
}
