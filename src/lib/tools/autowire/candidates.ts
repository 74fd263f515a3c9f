import { ts } from 'ts-morph';
import { displayPath } from '../../base/file-system.js';
import { resolveAlias } from '../ts-program/aliases.js';

/** Where a class or token can be imported from: one of the project's files, or a package. */
export interface Export {
  readonly name: string;
  readonly module: ts.Symbol;
  readonly from: ts.SourceFile | string;
}

export interface Candidate {
  readonly symbol: ts.Symbol;
  /** Missing for one that its file keeps to itself. */
  readonly exported: Export | undefined;
}

export type Decision = Candidate | { readonly reason: string; readonly hint: string };

/** Decides which class or token supplies a parameter of some type. */
export class Candidates {
  readonly #checker: ts.TypeChecker;
  readonly #registered: ReadonlySet<ts.Symbol>;
  readonly #exports = new Map<ts.Symbol, Export>();
  readonly #tokens = new Map<ts.Type, Set<ts.Symbol>>();

  constructor(
    checker: ts.TypeChecker,
    files: readonly ts.SourceFile[],
    registered: ReadonlySet<ts.Symbol>,
  ) {
    this.#checker = checker;
    this.#registered = registered;
    for (const file of files) {
      this.#addModule(checker.getSymbolAtLocation(file), file);
      for (const statement of file.statements) this.#addStatement(statement);
    }
  }

  decide(type: ts.Type, at: ts.Node): Decision {
    const isUsable = (symbol: ts.Symbol): boolean =>
      this.#exports.has(symbol) || symbol.valueDeclaration?.getSourceFile() === at.getSourceFile();
    // That a token holds a string says nothing of whether it is the string that is meant.
    const tokens = isObjectType(type) ? [...(this.#tokens.get(type) ?? [])].filter(isUsable) : [];
    const own = type.getSymbol();
    const isClass = own && own.flags & ts.SymbolFlags.Class && !this.#isClassItself(type, own);
    const choices = isClass && (this.#registered.has(own) || tokens.length === 0) ? [own] : tokens;

    const [symbol] = choices;
    if (!symbol) return this.#explainNone(type);
    if (choices.length > 1) {
      const reason = `several tokens have its type: ${choices.map(describe).join(', ')}`;
      return { reason, hint: 'pass the token that you want as the argument' };
    }
    if (!isUsable(symbol)) {
      return { reason: `${describe(symbol)} is not exported`, hint: 'export it' };
    }
    return { symbol, exported: this.#exports.get(symbol) };
  }

  /** `typeof Repo` has the symbol of `Repo` too, but no bean is of that type. */
  #isClassItself(type: ts.Type, symbol: ts.Symbol): boolean {
    return this.#checker.getTypeOfSymbol(symbol) === type;
  }

  #explainNone(type: ts.Type): Decision {
    const checker = this.#checker;
    const name = checker.typeToString(type);
    if (checker.isArrayType(type)) {
      return { reason: `it is a list, ${name}`, hint: 'write all(Token) or value(key, t.list(…))' };
    }
    if (isObjectType(type)) {
      const hint = `export a token<${name}>(), or write value(), dynamic(), logger() or constant()`;
      return { reason: `no exported token has the type ${name}`, hint };
    }
    const hint = 'write value(key, type), optional(Token) or constant(…)';
    return { reason: `${name} is neither a class nor an interface`, hint };
  }

  #addStatement(statement: ts.Statement): void {
    const checker = this.#checker;
    if (ts.isVariableStatement(statement)) {
      for (const { name } of statement.declarationList.declarations) {
        const symbol = checker.getSymbolAtLocation(name);
        if (symbol) this.#addIfToken(resolveAlias(checker, symbol));
      }
    } else if (ts.isImportDeclaration(statement) && ts.isStringLiteral(statement.moduleSpecifier)) {
      const module = checker.getSymbolAtLocation(statement.moduleSpecifier);
      const specifier = statement.moduleSpecifier.text;
      const isPackage = module?.declarations?.some(
        (node) => node.getSourceFile().isDeclarationFile,
      );
      if (isPackage && !specifier.startsWith('.')) this.#addModule(module, specifier);
    }
  }

  #addModule(module: ts.Symbol | undefined, from: Export['from']): void {
    if (!module) return;
    for (const member of this.#checker.getExportsOfModule(module)) {
      const symbol = resolveAlias(this.#checker, member);
      if (!(symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Variable))) continue;
      if (member.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration)) continue;
      // Its own file wins over one that only passes it on, which might import the caller in turn.
      const isHome = symbol.valueDeclaration?.getSourceFile() === from;
      if (isHome || !this.#exports.has(symbol)) {
        this.#exports.set(symbol, { name: member.name, module, from });
      }
      this.#addIfToken(symbol);
    }
  }

  #addIfToken(symbol: ts.Symbol): void {
    if (!(symbol.flags & ts.SymbolFlags.Variable)) return;
    const carrier = this.#checker.getTypeOfSymbol(symbol).getProperty('~bean');
    if (!carrier) return;
    const type = this.#checker.getTypeOfSymbol(carrier);
    this.#tokens.set(type, (this.#tokens.get(type) ?? new Set<ts.Symbol>()).add(symbol));
  }
}

function isObjectType(type: ts.Type): boolean {
  return (type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) !== 0;
}

function describe(symbol: ts.Symbol): string {
  const file = symbol.valueDeclaration?.getSourceFile().fileName ?? '';
  return `${symbol.name} (${displayPath(file)})`;
}
