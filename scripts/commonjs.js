// The library is shipped once, as CommonJS. Jest can load nothing else, and `import` can load it too,
// so no mix of loaders ends up with two copies. esbuild splits only ES modules, so the chunks are
// made as those and converted here. The chunks that only the CLI loads stay ES modules.
import { transform } from 'esbuild';
import { isBuiltin } from 'node:module';
import path from 'node:path';

const CHUNK_IMPORT = /(?<=(?:from |import |import\()")\.\/([\w.-]+)\.js(?=")/g;

const STATIC_IMPORT = /^import (?:(\{[^}]*\}|[\w$]+) from )?"([^"]+)";/gm;
const COMMONJS_PACKAGES = new Set(['esbuild', 'jsonc-parser', 'ts-morph', 'yaml']);

const REQUIRE_FUNCTION = `import { createRequire as __createRequireFile } from 'node:module';
const __requireFile = __createRequireFile(import.meta.url);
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
    // Jest rejects `import()` too.
    supported: { 'dynamic-import': false },
    define: { 'import.meta.dirname': '__dirname' },
    logOverride: { 'empty-import-meta': 'error' },
  });
  return `'use strict';\n${result.code}`;
}

/**
 * Turns a chunk's imports of CommonJS and of Node's own modules into `require` calls. To find the
 * names that such a module exports, `import` scans all of its source, or runs all of its lazy getters.
 */
function withRequireCalls(code) {
  const required = code
    .replace(STATIC_IMPORT, (statement, bindings, specifier) => {
      if (!isRequired(specifier)) return statement;
      const call = `__requireFile("${specifier}");`;
      return bindings ? `const ${bindings.replaceAll(' as ', ': ')} = ${call}` : call;
    })
    .replace(/\bimport\(("\.\/[\w.-]+\.cjs")\)/g, 'Promise.resolve(__requireFile($1))');
  return required === code ? code : REQUIRE_FUNCTION + required;
}

function isRequired(specifier) {
  return specifier.endsWith('.cjs') || isBuiltin(specifier) || COMMONJS_PACKAGES.has(specifier);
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
    else files.set(`${name}.js`, withRequireCalls(linked));
  }
  return files;
}
