import Module from 'node:module';
import { initialize, load, logImport } from './load-hooks.js';

/** The two kinds of hooks do not mix well, so this follows tsx's choice. */
function hasSynchronousHooks() {
  const version = process.versions.node;
  const first = { 22: '22.22.3', 24: '24.11.1' }[parseInt(version)] ?? '25.1.0';
  return version.localeCompare(first, 'en', { numeric: true }) >= 0;
}

/**
 * Makes Node run `precompiled` code in place of its sources, and list the files that it loads in
 * `importLog`, if that is given. Call it after tsx is registered.
 */
export function hookLoading(settings) {
  initialize(settings);
  if (hasSynchronousHooks()) Module.registerHooks({ load });
  else Module.register('./load-hooks.js', import.meta.url, { data: settings });

  const loadFile = Module.prototype.load;
  Module.prototype.load = function (file) {
    logImport(file);
    return loadFile.call(this, file);
  };

  for (const extension of ['.js', '.ts', '.tsx', '.cts', '.mts']) {
    const compileWithTsx = Module._extensions[extension];
    if (!compileWithTsx) continue;
    Module._extensions[extension] = (module, file) => {
      const compiled = settings.precompiled[file];
      return compiled ? module._compile(compiled.code, file) : compileWithTsx(module, file);
    };
  }
}
