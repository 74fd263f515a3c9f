// Splits src/lib/wire into its top-level declarations, each with those that it refers to.
// `gs http-gen` copies into runtime.ts only the parts that a project reaches.
import path from 'node:path';
import ts from 'typescript';
import { inRoot } from './paths.js';

const ENTRY = inRoot('src', 'lib', 'wire', 'index.ts');
const OPTIONS = { noLib: true, types: [], module: ts.ModuleKind.NodeNext };

/** The parts, each after those of the modules that its own imports. */
export function wireParts() {
  const program = ts.createProgram([ENTRY], OPTIONS);
  const checker = program.getTypeChecker();
  const statements = program
    .getSourceFiles()
    .flatMap((file) => file.statements)
    .filter(
      (statement) => !ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement),
    );
  const indexes = new Map(statements.map((statement, index) => [statement, index]));
  refuseSharedNames(statements);

  return statements.map((statement) => {
    const used = declarationsUsedBy(statement, checker).map((node) => indexes.get(node));
    return {
      name: nameOf(statement),
      text: textOf(statement),
      uses: [...new Set(used)].filter((index) => index !== undefined),
    };
  });
}

function nameOf(statement) {
  const [declaration] = statement.declarationList?.declarations ?? [statement];
  return declaration.name.text;
}

/** The statement with its comments, but without one that describes its whole file. */
function textOf(statement) {
  const { text } = statement.getSourceFile();
  const comments = text.slice(statement.pos, statement.getStart()).split('\n\n').at(-1);
  return (comments + statement.getText()).trim();
}

function declarationsUsedBy(statement, checker) {
  const found = [];
  function visit(node) {
    if (ts.isIdentifier(node)) {
      const symbol = symbolOf(node, checker);
      found.push(...(symbol?.declarations ?? []).flatMap(statementOf));
    }
    ts.forEachChild(node, visit);
  }
  visit(statement);
  return found;
}

function symbolOf(identifier, checker) {
  const { parent } = identifier;
  const isMember = ts.isPropertyAccessExpression(parent) && parent.name === identifier;
  if (isMember) return undefined;
  const symbol = ts.isShorthandPropertyAssignment(parent)
    ? checker.getShorthandAssignmentValueSymbol(parent)
    : checker.getSymbolAtLocation(identifier);
  const isImported = symbol && symbol.flags & ts.SymbolFlags.Alias;
  return isImported ? checker.getAliasedSymbol(symbol) : symbol;
}

/** The statement that declares a top-level name. A member or a local has none. */
function statementOf(declaration) {
  const node = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  if (ts.isModuleBlock(node.parent)) return [node.parent.parent];
  return ts.isSourceFile(node.parent) ? [node] : [];
}

/** All parts end up in one file. */
function refuseSharedNames(statements) {
  const files = new Map();
  for (const statement of statements) {
    const name = nameOf(statement);
    const file = path.basename(statement.getSourceFile().fileName);
    const first = files.get(name) ?? file;
    if (first !== file) throw new Error(`wire/${first} and wire/${file} both declare ${name}`);
    files.set(name, file);
  }
}
