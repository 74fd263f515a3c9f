// Rewrites pieces of the user's code, such as type parameters, so that they mean the same in the output.
import { ts } from 'ts-morph';
import type { NameScope } from '../emit/typescript-names.js';
import { quote } from '../emit/typescript-syntax.js';
import { resolveAlias } from '../ts-program/aliases.js';
import { exportsOf, type Exported } from './exports.js';
import type { Imports } from './imports.js';
import { Unmockable } from './shape.js';

export const RUNTIME = '$gs';

export class References {
  /** Private types that had to be declared again, by their new names. */
  readonly copies = new Map<string, string>();
  readonly #checker: ts.TypeChecker;
  readonly #imports: Imports;
  readonly #names: NameScope;
  readonly #inputs: ReadonlyMap<ts.Symbol, Exported>;
  readonly #exports = new Map<ts.Symbol, ReadonlyMap<ts.Symbol, Exported>>();
  readonly #copyNames = new Map<ts.Symbol, string>();

  constructor(
    checker: ts.TypeChecker,
    imports: Imports,
    names: NameScope,
    inputs: ReadonlyMap<ts.Symbol, Exported>,
  ) {
    this.#checker = checker;
    this.#imports = imports;
    this.#names = names;
    this.#inputs = inputs;
  }

  toExport({ module, names }: Exported, written?: string): string {
    return [this.#imports.aliasOf(module, written), ...names].join('.');
  }

  /** The text of a node without its comments, and with each name that it takes from outside resolved. */
  rewrite(node: ts.Node): string {
    if (node.kind === ts.SyntaxKind.AnyKeyword) return `${RUNTIME}.Unchecked`;
    if (ts.isIdentifier(node)) return isReference(node) ? this.#resolve(node) : node.text;
    if (ts.isImportTypeNode(node)) return this.#importType(node);
    const children = node.getChildren().filter((child) => !ts.isJSDoc(child));
    if (children.length === 0) return node.getText();

    const pieces = children.map(
      (child, index) => (index > 0 ? spaceBefore(child) : '') + this.rewrite(child),
    );
    return pieces.join('');
  }

  #importType(node: ts.ImportTypeNode): string {
    const literal = (node.argument as ts.LiteralTypeNode).literal as ts.StringLiteral;
    const symbol = this.#checker.getSymbolAtLocation(literal);
    if (!symbol) throw new Unmockable(`it needs ${quote(literal.text)}, which cannot be found`);
    const path = [
      this.#imports.aliasOf({ symbol }, literal.text),
      node.qualifier?.getText(),
    ].filter(Boolean);
    const typeArguments = node.typeArguments?.map((argument) => this.rewrite(argument)).join(', ');
    const name = `${node.isTypeOf ? 'typeof ' : ''}${path.join('.')}`;
    return typeArguments ? `${name}<${typeArguments}>` : name;
  }

  #resolve(identifier: ts.Identifier): string {
    const checker = this.#checker;
    const name = identifier.text;
    const local = checker.getSymbolAtLocation(identifier);
    const symbol = local && resolveAlias(checker, local);
    const [declaration] = symbol?.declarations ?? [];
    if (name === 'globalThis') return name;
    if (!local || !symbol || !declaration) {
      throw new Unmockable(`it needs ${name}, which cannot be found`);
    }
    const isBoundInside =
      symbol.flags & ts.SymbolFlags.TypeParameter || ts.isParameter(declaration);
    if (isBoundInside || checker.resolveName(name, undefined, symbol.flags, false) === symbol) {
      return name;
    }

    const input = this.#inputs.get(symbol);
    if (input) return this.toExport(input);
    const written = ts.findAncestor(local.declarations?.[0], ts.isImportDeclaration)
      ?.moduleSpecifier as ts.StringLiteral | undefined;
    if (ts.isSourceFile(declaration) || symbol.name.startsWith('"')) {
      return this.#imports.aliasOf({ symbol }, written?.text);
    }
    const home = ts.findAncestor(
      declaration,
      (node) => ts.isSourceFile(node) || isAmbientModule(node),
    );
    const homeName = home && ts.isModuleDeclaration(home) ? home.name : home;
    const imported = this.#findExport(written, symbol);
    const exported = imported ?? this.#findExport(homeName, symbol);
    if (exported) return this.toExport(exported, imported && written?.text);
    return this.#globalPath(symbol) ?? this.#copy(symbol, name);
  }

  #findExport(moduleName: ts.Node | undefined, symbol: ts.Symbol): Exported | undefined {
    const module = moduleName && this.#checker.getSymbolAtLocation(moduleName);
    if (!module) return undefined;
    const exports = this.#exports.get(module) ?? exportsOf(this.#checker, [{ symbol: module }]);
    this.#exports.set(module, exports);
    return exports.get(symbol);
  }

  /** For a member of a global namespace, such as `NodeJS.Dict`. */
  #globalPath(symbol: ts.Symbol): string | undefined {
    const path = this.#checker.getFullyQualifiedName(symbol).replace(/^global\./, '');
    const [outermost = '', inner] = path.split('.');
    const isGlobal = this.#checker.resolveName(
      outermost,
      undefined,
      ts.SymbolFlags.Namespace,
      false,
    );
    return isGlobal && inner ? path : undefined;
  }

  /** Types match by structure, so a copy of a private interface or alias serves as well. */
  #copy(symbol: ts.Symbol, name: string): string {
    const known = this.#copyNames.get(symbol);
    if (known) return known;
    const declarations = symbol.declarations ?? [];
    const copyable = declarations.filter(
      (node) => ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node),
    );
    if (copyable.length < declarations.length) {
      throw new Unmockable(`it needs ${name}, which is not exported`);
    }

    const copyName = this.#names.take(`$${name}`);
    this.#copyNames.set(symbol, copyName);
    const knownBefore = this.#copyNames.size - 1;
    try {
      const texts = copyable.map((node) => {
        const children = node.getChildren();
        const rest = children
          .slice(children.indexOf(node.name) + 1)
          .map((child) => this.rewrite(child));
        return `${ts.isInterfaceDeclaration(node) ? 'interface' : 'type'} ${copyName} ${rest.join(' ')}`;
      });
      this.copies.set(copyName, texts.join('\n'));
      return copyName;
    } catch (error) {
      // Copies made on the way may refer back to this one.
      for (const started of [...this.#copyNames.keys()].slice(knownBefore)) {
        this.#copyNames.delete(started);
      }
      throw error;
    }
  }
}

/** A line break is kept, since it may be all that separates two members. */
function spaceBefore(node: ts.Node): string {
  if (node.getWidth() === 0) return '';
  const gap = node.getSourceFile().text.slice(node.getFullStart(), node.getStart());
  if (gap === '') return '';
  return gap.includes('\n') ? '\n' : ' ';
}

function isAmbientModule(node: ts.Node): boolean {
  return ts.isModuleDeclaration(node) && ts.isStringLiteral(node.name);
}

/** Whether an identifier is looked up in scope, as opposed to declaring or selecting a name. */
function isReference(node: ts.Identifier): boolean {
  const { parent } = node;
  if (ts.isQualifiedName(parent)) return parent.left === node;
  if (ts.isPropertyAccessExpression(parent)) return parent.expression === node;
  return (
    ts.isTypeReferenceNode(parent) ||
    ts.isTypeQueryNode(parent) ||
    ts.isExpressionWithTypeArguments(parent) ||
    ts.isComputedPropertyName(parent)
  );
}
