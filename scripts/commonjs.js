// The library is shipped once, as CommonJS. Jest can load nothing else, and `import` can load it too,
// so no mix of loaders ends up with two copies. esbuild splits only ES modules, so the chunks are
// made as those and converted here. The chunks that only the CLI loads stay ES modules.
import { transform } from 'esbuild';
import path from 'node:path';

const CHUNK_IMPORT = /(?<=(?:from |import |import\()")\.\/([\w.-]+)\.js(?=")/g;

const LIBRARY_LOADER = `import { createRequire as __createLibraryLoader } from 'node:module';
const __library = __createLibraryLoader(import.meta.url);
`;

/** The names of the chunks that the entry points import, at once or later. */
function reachedFrom(entryNames, chunks) {
  const reached = new Set(entryNames);
  for (const name of reached) {
    for (const [, imported] of chunks.get(name).matchAll(CHUNK_IMPORT)) {
      if (chunks.has(imported)) reached.add(imported);
    }
  }
  return reached;
}

async function toCommonJs(code) {
  const result = await transform(code, {
    format: 'cjs',
    platform: 'node',
    target: 'node20.19',
    // Jest refuses `import()` too.
    supported: { 'dynamic-import': false },
    define: { 'import.meta.dirname': '__dirname' },
    logOverride: { 'empty-import-meta': 'error' },
  });
  return `'use strict';\n${result.code}`;
}

/** An `import` of CommonJS makes Node start its lexer, which would add about 60 ms to each command. */
function requiringLibrary(code) {
  const required = code
    .replace(/^import \{([^}]*)\} from ("\.\/[\w.-]+\.cjs");/gm, (_, names, file) => {
      return `const {${names.replaceAll(' as ', ': ')}} = __library(${file});`;
    })
    .replace(/^import ("\.\/[\w.-]+\.cjs");/gm, '__library($1);')
    .replace(/\bimport\(("\.\/[\w.-]+\.cjs")\)/g, 'Promise.resolve(__library($1))');
  return required === code ? code : LIBRARY_LOADER + required;
}

/** Takes esbuild's output files, and returns the text of each file to write, by its name. */
export async function withCommonJsLibrary(outputFiles, entryNames) {
  const chunks = new Map(outputFiles.map((file) => [path.parse(file.path).name, file.text]));
  const library = reachedFrom(entryNames, chunks);
  const helpers = [...library].find((name) => /^var __require = /m.test(chunks.get(name)));

  const files = new Map();
  for (const [name, code] of chunks) {
    const linked = code
      // Every chunk imports esbuild's helpers, which name `require`, even if it uses none of them.
      .replace(`import "./${helpers}.js";\n`, '')
      .replace(CHUNK_IMPORT, (same, target) => (library.has(target) ? `./${target}.cjs` : same));
    if (library.has(name)) files.set(`${name}.cjs`, await toCommonJs(linked));
    else files.set(`${name}.js`, requiringLibrary(linked));
  }
  return files;
}
