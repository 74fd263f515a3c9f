import { ts, type Project } from 'ts-morph';

/** Where ts-morph keeps the standard library's types, in memory. */
const LIBRARY_FOLDER = '/node_modules/typescript/lib';

/**
 * Reads through the project, but parses as `tsc` does. ts-morph's own host also parses every doc
 * comment and links every node to its parent in a pass of its own, which doubles the time that
 * Node's types and the standard library take. The checker links the nodes anyway.
 */
export function compilerHostFor(
  project: Project,
  isHidden: (file: string) => boolean,
): ts.CompilerHost {
  const files = project.getModuleResolutionHost();
  const fileSystem = project.getFileSystem();
  const isCaseSensitive = fileSystem.isCaseSensitive();
  const parsed = new Map<string, ts.SourceFile>();

  function parse(fileName: string): ts.SourceFile | undefined {
    if (isHidden(fileName)) return undefined;
    const text = files.fileExists(fileName) ? files.readFile(fileName) : undefined;
    if (text === undefined) return undefined;
    const file = ts.createSourceFile(fileName, text.replace(/^\ufeff/, ''), {
      languageVersion: project.compilerOptions.get().target ?? ts.ScriptTarget.Latest,
      jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo,
    });
    parsed.set(fileName, file);
    return file;
  }

  const getCanonicalFileName = (name: string): string =>
    isCaseSensitive ? name : name.toLowerCase();
  const cache = ts.createModuleResolutionCache(
    fileSystem.getCurrentDirectory(),
    getCanonicalFileName,
    project.compilerOptions.get(),
  );

  return {
    ...files,
    getModuleResolutionCache: () => cache,
    resolveModuleNameLiterals: (literals, importer, _redirect, options, file) =>
      literals.map((literal) => {
        const mode = ts.getModeForUsageLocation(file, literal, options);
        return resolveImport(literal.text, importer, { options, host: files, cache, mode });
      }),
    getSourceFile: (name) =>
      parsed.get(name) ?? project.getSourceFile(name)?.compilerNode ?? parse(name),
    getDefaultLibFileName: (options) => `${LIBRARY_FOLDER}/${ts.getDefaultLibFileName(options)}`,
    getCurrentDirectory: () => fileSystem.getCurrentDirectory(),
    getCanonicalFileName,
    useCaseSensitiveFileNames: () => isCaseSensitive,
    getNewLine: () => '\n',
    writeFile: () => undefined,
  };
}

interface Resolver {
  readonly options: ts.CompilerOptions;
  readonly host: ts.ModuleResolutionHost;
  readonly cache?: ts.ModuleResolutionCache;
  readonly mode?: ts.ResolutionMode;
}

/**
 * ts-morph does not tell ES modules from CommonJS, so under `nodenext` the compiler resolves every
 * import as a `require`. A package that can only be imported needs a second attempt.
 */
export function resolveImport(
  specifier: string,
  importer: string,
  { options, host, cache, mode }: Resolver,
): ts.ResolvedModuleWithFailedLookupLocations {
  const resolveAs = (kind: ts.ResolutionMode): ts.ResolvedModuleWithFailedLookupLocations =>
    ts.resolveModuleName(specifier, importer, options, host, cache, undefined, kind);
  const first = resolveAs(mode);
  const { ESNext } = ts.ModuleKind;
  return first.resolvedModule || mode === ESNext ? first : resolveAs(ESNext);
}
