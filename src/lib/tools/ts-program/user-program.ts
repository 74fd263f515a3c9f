import path from 'node:path';
import { Project, ts } from 'ts-morph';
import { mockMessages } from '../../base/diagnostics/catalogue/mock.js';
import { DiagnosticError } from '../../base/diagnostics/diagnostic.js';
import { displayPath } from '../../base/file-system.js';
import type { SourceFile } from '../../base/source-file.js';
import { compilerHostFor, resolveImport } from './compiler-host.js';
import { locateIn } from './locate.js';
import { notedFileSystem } from './noted-file-system.js';
import { tsconfigFor, usingTsconfig } from './tsconfig.js';

interface UserProgramOptions {
  readonly sources: ReadonlyMap<string, SourceFile>;
  readonly from: string | undefined;
  readonly tsconfig: string | undefined;
  /** Where the output will stand, from which its imports resolve. */
  readonly folder: string;
  /** Leaves out Node's types until `loadNodeTypes`. */
  readonly defersNodeTypes?: boolean;
}

/** A module whose exports are to be mocked. A package has the name by which it is imported. */
export interface InputModule {
  readonly symbol: ts.Symbol;
  readonly specifier?: string;
}

const NODE_TYPES = '/node_modules/@types/node/';

const WITHOUT_TSCONFIG: ts.CompilerOptions = {
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
};

/** The user's code as the compiler sees it. It loads only what the inputs reach. */
export class UserProgram {
  readonly folder: string;
  readonly #options: UserProgramOptions;
  readonly #tsconfig: string | undefined;
  readonly #project: Project;
  /** A file in memory beside the output, which imports the package of `--from`. */
  readonly #probe: string;
  readonly #host: ts.CompilerHost;
  readonly #rootFiles: string[] = [];
  #program: ts.Program | undefined;
  #hidesNodeTypes: boolean;

  constructor(options: UserProgramOptions) {
    const { sources, from, folder } = options;
    this.folder = folder;
    this.#options = options;
    this.#probe = path.join(folder, '__gs_mock__.ts');
    const tsconfig = tsconfigFor([...sources.keys()][0] ?? this.#probe, options.tsconfig);
    this.#tsconfig = tsconfig;
    this.#project = usingTsconfig(tsconfig ?? '', () => {
      return new Project({
        ...(tsconfig ? { tsConfigFilePath: tsconfig } : { compilerOptions: WITHOUT_TSCONFIG }),
        fileSystem: notedFileSystem(),
        skipAddingFilesFromTsConfig: true,
        skipFileDependencyResolution: true,
      });
    });

    this.#hidesNodeTypes = options.defersNodeTypes ?? false;
    const isHidden = (file: string): boolean => this.#hidesNodeTypes && file.includes(NODE_TYPES);
    this.#host = compilerHostFor(this.#project, isHidden);

    // Without strictNullChecks, `T | undefined` would not show that it has a zero value.
    this.#project.compilerOptions.set({ strictNullChecks: true });
    for (const [file, { text }] of sources) this.#addRootFile(file, text);
    if (from === undefined) return;
    this.#addNodeTypes();
    this.#addRootFile(this.#probe, `import type * as from from ${JSON.stringify(from)};`);
  }

  get program(): ts.Program {
    const options = this.#project.compilerOptions.get();
    return (this.#program ??= ts.createProgram([...this.#rootFiles], options, this.#host));
  }

  loadNodeTypes(): void {
    this.#hidesNodeTypes = false;
    this.#program = undefined;
  }

  /** Loads the rest of the project, for types that are global and so reached by no import. */
  loadGlobals(): void {
    this.#addNodeTypes();
    const added = this.#tsconfig ? this.#project.addSourceFilesFromTsConfig(this.#tsconfig) : [];
    for (const file of added) this.#rootFiles.push(file.getFilePath());
    this.#program = undefined;
  }

  modules(): InputModule[] {
    const { sources, from } = this.#options;
    const { program } = this;
    const checker = program.getTypeChecker();
    const files = [...sources.keys()].flatMap((file) => program.getSourceFile(file) ?? []);
    this.rejectSyntaxErrors(files);
    const modules = files
      .flatMap((file) => checker.getSymbolAtLocation(file) ?? [])
      .map((symbol) => ({ symbol }));
    if (from === undefined) return modules;

    const statement = program.getSourceFile(this.#probe)?.statements[0] as ts.ImportDeclaration;
    const symbol = checker.getSymbolAtLocation(statement.moduleSpecifier);
    if (symbol) return [...modules, { symbol, specifier: from }];
    const hint = `install it, or its @types package, where ${displayPath(this.folder)} can import it`;
    throw new DiagnosticError([mockMessages.unknownModule({ name: from, hint })]);
  }

  /** Only a file's first error is reported, since the parser guesses after it. */
  rejectSyntaxErrors(files: Iterable<ts.SourceFile>): void {
    const errors = [...files].flatMap((file) =>
      this.program
        .getSyntacticDiagnostics(file)
        .slice(0, 1)
        .map(({ messageText, start, length }) => {
          const reason = ts.flattenDiagnosticMessageText(messageText, ' ');
          return mockMessages.syntax({ reason, at: locateIn(file, start, length) });
        }),
    );
    if (errors.length > 0) throw new DiagnosticError(errors);
  }

  /** The file that `specifier` names when the output imports it. */
  resolve(specifier: string): string | undefined {
    const options = this.program.getCompilerOptions();
    return resolveImport(specifier, this.#probe, { options, host: this.#host }).resolvedModule
      ?.resolvedFileName;
  }

  /** The project's own files that were read, which `--watch` must follow. */
  ownFiles(): string[] {
    const files = this.program.getSourceFiles().map((file) => path.resolve(file.fileName));
    const own = files.filter(
      (file) => file !== this.#probe && !file.split(path.sep).includes('node_modules'),
    );
    return this.#tsconfig ? [...own, this.#tsconfig] : own;
  }

  #addRootFile(file: string, text: string): void {
    const added = this.#project.createSourceFile(file, text, { overwrite: true });
    this.#rootFiles.push(added.getFilePath());
  }

  #addNodeTypes(): void {
    const { types = [] } = this.#project.compilerOptions.get();
    this.#project.compilerOptions.set({ types: [...new Set([...types, 'node'])] });
  }
}
