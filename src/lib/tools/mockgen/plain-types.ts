// Parsing Node's types takes as long as all the rest of `gs mock`, and most interfaces do not depend on
// them. This tells which ones certainly do not. In any doubt the answer is no, which only costs time.
import { ts } from 'ts-morph';
import { resolveAlias } from '../ts-program/aliases.js';
import { isInstalled } from '../ts-program/package-json.js';
import type { InputModule } from '../ts-program/user-program.js';

/** The standard library's types to which Node's types add nothing, from ES2022 on. */
const STANDARD_TYPES = new Set(
  `Array AsyncIterable Date Iterable Map Omit Partial Pick Promise Readonly ReadonlyArray ReadonlyMap
  ReadonlySet Record Required Set Uint8Array`.split(/\s+/),
);
const ES2022_LIBRARY = /\/lib\.es2022\.array\.d\.ts$/;

/** These compute a type from other types or from values, or export what another module declares. */
const INDIRECT_SYNTAX = new Set([
  ts.SyntaxKind.ComputedPropertyName,
  ts.SyntaxKind.ConditionalType,
  ts.SyntaxKind.ImportType,
  ts.SyntaxKind.TypeQuery,
  ts.SyntaxKind.ExportAssignment,
  ts.SyntaxKind.ExportDeclaration,
  ts.SyntaxKind.ImportEqualsDeclaration,
  ts.SyntaxKind.ModuleDeclaration,
]);

/**
 * Whether the modules declare all their exports themselves, and the `types` among those are made only of
 * the project's interfaces, aliases and enums, and of `STANDARD_TYPES`.
 */
export function arePlain(
  program: ts.Program,
  modules: readonly InputModule[],
  types: readonly ts.Symbol[],
): boolean {
  const checker = program.getTypeChecker();
  const reached = new Set(types);

  function isPlainNode(node: ts.Node): boolean {
    if (isIgnoredParameter(node)) return true;
    if (INDIRECT_SYNTAX.has(node.kind) || isCopiedToMock(node)) return false;
    const name = referencedName(node);
    if (name) {
      const symbol = checker.getSymbolAtLocation(name);
      if (!symbol) return false;
      reached.add(resolveAlias(checker, symbol));
    }
    return !ts.forEachChild(node, (child) => !isPlainNode(child));
  }

  function isPlainDeclaration(symbol: ts.Symbol, node: ts.Declaration): boolean {
    const file = node.getSourceFile();
    if (program.isSourceFileDefaultLibrary(file)) return STANDARD_TYPES.has(symbol.name);
    if (ts.isTypeParameterDeclaration(node) || ts.isEnumMember(node)) return true;
    // A constant that shares a type's name does not affect the type.
    if (ts.isVariableDeclaration(node)) return true;
    // Node's types could add members to a global type.
    if (isInstalled(file.fileName) || node.parent !== file || !ts.isExternalModule(file)) {
      return false;
    }
    const isType = ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
    return isType ? isPlainNode(node) : ts.isEnumDeclaration(node);
  }

  if (!program.getSourceFiles().some(({ fileName }) => ES2022_LIBRARY.test(fileName))) return false;
  if (!modules.every(declaresItsExports)) return false;
  for (const symbol of reached) {
    const { declarations = [] } = symbol;
    if (declarations.length === 0) return false;
    if (!declarations.every((node) => isPlainDeclaration(symbol, node))) return false;
  }
  return true;
}

function declaresItsExports({ symbol: { declarations = [] } }: InputModule): boolean {
  return declarations.every(
    (file) =>
      ts.isSourceFile(file) && file.statements.every(({ kind }) => !INDIRECT_SYNTAX.has(kind)),
  );
}

/** A mock never looks at a function's parameters. A setter's gives its property a type. */
function isIgnoredParameter(node: ts.Node): boolean {
  if (!ts.isParameter(node)) return false;
  return !ts.isIndexSignatureDeclaration(node.parent) && !ts.isSetAccessor(node.parent);
}

/** A mock repeats its type's constraints and defaults, with every name in them, parameters included. */
function isCopiedToMock(node: ts.Node): boolean {
  if (!ts.isTypeParameterDeclaration(node) || !(node.constraint ?? node.default)) return false;
  return ts.isInterfaceDeclaration(node.parent) || ts.isTypeAliasDeclaration(node.parent);
}

function referencedName(node: ts.Node): ts.Node | undefined {
  if (ts.isTypeReferenceNode(node)) return node.typeName;
  return ts.isExpressionWithTypeArguments(node) ? node.expression : undefined;
}
