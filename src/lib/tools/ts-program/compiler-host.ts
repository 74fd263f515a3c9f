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

  return {
    ...files,
    getSourceFile: (name) =>
      parsed.get(name) ?? project.getSourceFile(name)?.compilerNode ?? parse(name),
    getDefaultLibFileName: (options) => `${LIBRARY_FOLDER}/${ts.getDefaultLibFileName(options)}`,
    getCurrentDirectory: () => fileSystem.getCurrentDirectory(),
    getCanonicalFileName: (name) => (isCaseSensitive ? name : name.toLowerCase()),
    useCaseSensitiveFileNames: () => isCaseSensitive,
    getNewLine: () => '\n',
    writeFile: () => undefined,
  };
}
