import path from 'node:path';
import { Project, ts } from 'ts-morph';
import { isInstalled, nearestPackage } from './package-json.js';
import { usingTsconfig } from './tsconfig.js';

type ModuleFormat = 'module' | 'commonjs';

/** JavaScript with an inline source map, by the absolute path of its source. */
export type Precompiled = Record<string, { readonly code: string; readonly format: ModuleFormat }>;

/** What runs the code. A bundler takes ES modules, and Node the format that each file has. */
export type Consumer = 'bundler' | 'node';

const MODULE_KINDS = { module: ts.ModuleKind.Preserve, commonjs: ts.ModuleKind.CommonJS };

/** One JavaScript file for each source, whatever else the project has its compiler write. */
const ONLY_JAVASCRIPT = {
  // It finds whatever the stricter kinds find, in either format.
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  noCheck: true,
  noEmit: false,
  noEmitOnError: false,
  emitDeclarationOnly: false,
  declaration: false,
  declarationMap: false,
  composite: false,
  incremental: false,
  importHelpers: false,
  rewriteRelativeImportExtensions: false,
  sourceMap: false,
  inlineSourceMap: true,
  outDir: undefined,
  outFile: undefined,
  sourceRoot: undefined,
  mapRoot: undefined,
} as unknown as ts.CompilerOptions;

/** Compiles the files with decorators that the tsconfig includes or the entry imports. */
export function emitDecorated(tsconfig: string, entry: string, consumer: Consumer): Precompiled {
  const project = usingTsconfig(
    tsconfig,
    () =>
      new Project({
        tsConfigFilePath: tsconfig,
        // Its default before TypeScript 6. With it, the type of `string | null` would be `Object`.
        defaultCompilerOptions: { strict: false },
        compilerOptions: ONLY_JAVASCRIPT,
        skipFileDependencyResolution: true,
      }),
  );
  project.addSourceFileAtPathIfExists(entry);
  const program = (): ts.Program => project.getProgram().compilerObject;
  const files = program()
    .getSourceFiles()
    .filter((file) => !file.isDeclarationFile && !isInstalled(file.fileName) && hasDecorator(file))
    // tsx and esbuild report a syntax error better than the code made from it would.
    .filter((file) => program().getSyntacticDiagnostics(file).length === 0)
    .map((file) => file.fileName);
  // A file of a sibling package is emitted only if it is named.
  for (const file of files) project.addSourceFileAtPath(file);

  const precompiled: Precompiled = {};
  for (const format of ['module', 'commonjs'] as const) {
    const group = files.filter(
      (file) => (consumer === 'bundler' ? 'module' : formatOf(file)) === format,
    );
    if (group.length === 0) continue;
    project.compilerOptions.set({ module: MODULE_KINDS[format] });
    for (const file of group) {
      const keep = (_name: string, code: string): void => {
        precompiled[path.resolve(file)] = { code, format };
      };
      const transformers = { before: format === 'commonjs' ? [keepDynamicImports] : [] };
      program().emit(program().getSourceFile(file), keep, undefined, false, transformers);
    }
  }
  return precompiled;
}

function hasDecorator(node: ts.Node): boolean {
  return ts.isDecorator(node) || !!ts.forEachChild(node, hasDecorator);
}

function formatOf(file: string): ModuleFormat {
  if (file.endsWith('.mts')) return 'module';
  if (file.endsWith('.cts')) return 'commonjs';
  return nearestPackage(path.dirname(file))?.manifest.type === 'module' ? 'module' : 'commonjs';
}

/** Hides `import()` from the compiler, which would make it a `require`. tsx keeps it in other files. */
function keepDynamicImports(context: ts.TransformationContext): ts.Transformer<ts.SourceFile> {
  const { factory } = context;
  function visit(node: ts.Node): ts.Node {
    const visited = ts.visitEachChild(node, visit, context);
    const isImport =
      ts.isCallExpression(visited) && visited.expression.kind === ts.SyntaxKind.ImportKeyword;
    if (!isImport) return visited;
    return factory.createCallExpression(factory.createIdentifier('import'), [], visited.arguments);
  }
  return (file) => ts.visitEachChild(file, visit, context);
}
