import path from 'node:path';
import { ts } from 'ts-morph';
import { importExtension } from '../ts-program/import-extension.js';
import type { NameScope } from '../emit/typescript-names.js';
import { quote } from '../emit/typescript-syntax.js';
import { camelCase } from '../../base/casing.js';
import type { InputModule, UserProgram } from '../ts-program/user-program.js';

const EXTENSION = /(?:\.d)?\.([cm]?)tsx?$/;

/** The aliases of imports and the names of copied types, which all start with `$`. */
export function madeUpNamesIn(code: string): string[] {
  return code.match(/\$[\w$]*/g) ?? [];
}

/** The namespace imports of the output. They are type-only unless a symbol key needs its value. */
export class Imports {
  readonly #userProgram: UserProgram;
  readonly #names: NameScope;
  readonly #extension: ReturnType<typeof importExtension>;
  readonly #imports = new Map<string, string>();

  constructor(userProgram: UserProgram, names: NameScope) {
    this.#userProgram = userProgram;
    this.#names = names;
    this.#extension = importExtension(userProgram.folder);
  }

  /** `written` is how the user's own code imports it, which is kept for a package. */
  aliasOf(module: InputModule, written?: string): string {
    const specifier = module.specifier ?? this.#specifierOf(module.symbol, written);
    // The `$` keeps it apart from the globals and type parameters that users' types mention.
    const stem = camelCase(path.posix.basename(specifier).replace(/\.[cm]?[jt]sx?$/, ''));
    const alias = this.#imports.get(specifier) ?? this.#names.take(`$${stem}`);
    this.#imports.set(specifier, alias);
    return alias;
  }

  /** The import lines for the aliases that `code` uses. `values` are the expressions that run. */
  linesFor(code: string, values: readonly string[]): string[] {
    const used = new Set(madeUpNamesIn(code));
    const usedAsValue = new Set(values.map((expression) => expression.split('.')[0]));
    return [...this.#imports]
      .filter(([, alias]) => used.has(alias))
      .map(
        ([specifier, alias]) =>
          `import ${usedAsValue.has(alias) ? '' : 'type '}* as ${alias} from ${quote(specifier)};`,
      );
  }

  #specifierOf(module: ts.Symbol, written: string | undefined): string {
    const file = module.declarations?.find(ts.isSourceFile)?.fileName;
    // An ambient module's symbol has its name, in quotes.
    if (file === undefined) return module.name.slice(1, -1);
    const isPackage =
      written !== undefined && !written.startsWith('.') && file.includes('/node_modules/');
    if (isPackage && this.#userProgram.resolve(written) === file) return written;

    const relative = path.relative(this.#userProgram.folder, file).split(path.sep).join('/');
    const target = this.#withExtension(relative);
    return target.startsWith('../') ? target : `./${target}`;
  }

  #withExtension(file: string): string {
    if (this.#extension === '.ts' && !/\.d\.[cm]?ts$/.test(file)) return file;
    const imported = file.replace(EXTENSION, '.$1js');
    return this.#extension === '' ? imported.replace(/\.js$/, '') : imported;
  }
}
