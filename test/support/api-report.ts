import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { root } from './scratch.js';

const printer = ts.createPrinter({ removeComments: true });
const manifest = JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8'));

/** Private and static members are for this package alone. */
function isInternal(node) {
  const flags = ts.isClassElement(node) ? ts.getCombinedModifierFlags(node) : 0;
  return (flags & (ts.ModifierFlags.Private | ts.ModifierFlags.Static)) !== 0;
}

function withoutInternals(node) {
  if (!ts.isClassDeclaration(node)) return node;
  const { modifiers, name, typeParameters, heritageClauses, members } = node;
  const kept = members.filter((member) => !isInternal(member));
  return ts.factory.updateClassDeclaration(
    node,
    modifiers,
    name,
    typeParameters,
    heritageClauses,
    kept,
  );
}

function print(declaration) {
  const node = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  const text = printer.printNode(
    ts.EmitHint.Unspecified,
    withoutInternals(node),
    node.getSourceFile(),
  );
  return text.replace(/^(export )?(declare )?/, '');
}

/** Each export of the built package, and every type of ours that their signatures reach. */
export function apiReport() {
  const entries = Object.entries(manifest.exports).filter(([, target]) => target.types);
  const files = entries.map(([, target]) => path.join(root, target.types));
  const program = ts.createProgram(files, { module: ts.ModuleKind.NodeNext, types: ['node'] });
  const checker = program.getTypeChecker();
  const targetOf = (symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const reached = new Set();

  function reach(symbol) {
    for (const declaration of targetOf(symbol).declarations ?? []) {
      const statement = ts.isVariableDeclaration(declaration)
        ? declaration.parent.parent
        : declaration;
      const isOurs = declaration.getSourceFile().fileName.includes('/dist/types/');
      if (isOurs && statement.parent && ts.isSourceFile(statement.parent)) reached.add(declaration);
    }
  }

  function visit(node) {
    if (isInternal(node)) return;
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    if (symbol) reach(symbol);
    ts.forEachChild(node, visit);
  }

  const lists = entries.map(([name], index) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(files[index]));
    const exported = checker.getExportsOfModule(module);
    exported.forEach(reach);
    const lines = exported.map((symbol) => {
      const isType = symbol.declarations.some(ts.isTypeOnlyExportDeclaration);
      const isValue = !isType && targetOf(symbol).flags & ts.SymbolFlags.Value;
      return `  ${symbol.name}${isValue ? '' : ' (type)'}`;
    });
    return [path.posix.join(manifest.name, name), ...lines.sort()].join('\n');
  });
  for (const declaration of reached) visit(declaration);

  const declarations = [...reached].map((node) => `${node.name.text}\0${print(node)}`).sort();
  const bins = ['bins', ...Object.keys(manifest.bin).map((bin) => `  ${bin}`)].join('\n');
  return `${[bins, ...lists, ...declarations.map((text) => text.split('\0')[1])].join('\n\n')}\n`;
}
