import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

export function isIn(file, place) {
  return file === place || file.startsWith(`${place}/`);
}

/** The source file that a relative specifier names, or `undefined` for a package. */
export function resolveImport(importer, specifier) {
  if (!specifier.startsWith('.')) return undefined;
  return path.posix.join(path.posix.dirname(importer), specifier).replace(/\.js$/, '.ts');
}

/** Which source files import which, with type imports and `import()` counted. */
export class ImportGraph {
  #imports = new Map();

  /** Reads every file under `src` in `root`. */
  constructor(root) {
    const names = fs.readdirSync(path.join(root, 'src'), { recursive: true });
    for (const name of names.filter((each) => each.endsWith('.ts')).sort()) {
      const file = `src/${name.split(path.sep).join('/')}`;
      const { importedFiles } = ts.preProcessFile(fs.readFileSync(path.join(root, file), 'utf8'));
      const targets = importedFiles.flatMap(({ fileName }) => resolveImport(file, fileName) ?? []);
      this.#imports.set(file, targets);
    }
  }

  filesIn(place) {
    return [...this.#imports.keys()].filter((file) => isIn(file, place));
  }

  importsOf(file) {
    return this.#imports.get(file) ?? [];
  }

  /** The shortest chain of imports from one of `starts` to a file that `isGoal` accepts. */
  chain(starts, isGoal) {
    const importers = new Map(starts.map((file) => [file, undefined]));
    for (const file of importers.keys()) {
      if (isGoal(file)) return chainTo(file, importers);
      for (const target of this.importsOf(file)) {
        if (!importers.has(target)) importers.set(target, file);
      }
    }
    return undefined;
  }
}

function chainTo(file, importers) {
  const importer = importers.get(file);
  return importer === undefined ? [file] : [...chainTo(importer, importers), file];
}
