import path from 'node:path';
import { ts } from 'ts-morph';
import { importExtension } from '../ts-program/import-extension.js';
import { resolveAlias } from '../ts-program/aliases.js';
import type { Candidate, Export } from './candidates.js';
import { appendItems, commentAt, type Edit } from './edits.js';

const ANY_MEANING = ts.SymbolFlags.Value | ts.SymbolFlags.Type | ts.SymbolFlags.Alias;

/** Gives classes and tokens a name in one file, and collects the imports that this takes. */
export class Importer {
  readonly #checker: ts.TypeChecker;
  readonly #file: ts.SourceFile;
  readonly #imports: readonly ts.ImportDeclaration[];
  readonly #added = new Map<ts.Symbol, Export & { readonly local: string }>();
  /** Type-only imports that are now needed as values. */
  readonly #promoted = new Set<ts.Declaration>();

  constructor(checker: ts.TypeChecker, file: ts.SourceFile) {
    this.#checker = checker;
    this.#file = file;
    this.#imports = file.statements.filter(ts.isImportDeclaration);
  }

  /** An expression for the candidate at `at`. There is none if it is hidden there, and not exported. */
  nameOf({ symbol, exported }: Candidate, at: ts.Node): string | undefined {
    const checker = this.#checker;
    const inScope = checker.getSymbolsInScope(at, ANY_MEANING);
    const known = inScope.find((each) => resolveAlias(checker, each) === symbol);
    if (known) {
      const typeOnly = known.declarations?.find(ts.isTypeOnlyImportDeclaration);
      if (typeOnly) this.#promoted.add(typeOnly);
      return known.name;
    }
    if (!exported) return undefined;

    const namespace = inScope.find(
      (each) =>
        each.flags & ts.SymbolFlags.Alias && resolveAlias(checker, each) === exported.module,
    );
    if (namespace && !namespace.declarations?.some(ts.isTypeOnlyImportDeclaration)) {
      return `${namespace.name}.${exported.name}`;
    }
    const local = this.#added.get(symbol)?.local ?? this.#freeName(symbol, exported, at);
    this.#added.set(symbol, { ...exported, local });
    return local;
  }

  edits(): Edit[] {
    const modules = new Set([...this.#added.values()].map(({ module }) => module));
    return [
      ...this.#imports.flatMap((declaration) => this.#promotions(declaration)),
      ...[...modules].flatMap((module) => this.#additions(module)),
    ];
  }

  #freeName(symbol: ts.Symbol, { name }: Export, at: ts.Node): string {
    const declared = ts.getNameOfDeclaration(symbol.valueDeclaration)?.getText();
    const wanted = name === 'default' ? (declared ?? 'Bean') : name;
    const added = [...this.#added.values()].map(({ local }) => local);
    const isTaken = (local: string): boolean =>
      added.includes(local) || !!this.#checker.resolveName(local, at, ANY_MEANING, true);
    let local = wanted;
    for (let suffix = 2; isTaken(local); suffix++) local = `${wanted}${suffix}`;
    return local;
  }

  #promotions({ importClause: clause }: ts.ImportDeclaration): Edit[] {
    if (!clause) return [];
    const { namedBindings } = clause;
    const elements =
      namedBindings && ts.isNamedImports(namedBindings) ? namedBindings.elements : [];
    const promoted = [clause, ...elements].filter((node) => this.#promoted.has(node));
    if (promoted.length === 0) return [];
    if (!isTypeOnly(clause)) return promoted.map(removeTypeKeyword);
    const staying = elements.filter((element) => !this.#promoted.has(element));
    return [
      removeTypeKeyword(clause),
      ...staying.map((element) => ({ start: element.getStart(), text: 'type ' })),
    ];
  }

  #additions(module: ts.Symbol): Edit[] {
    const added = [...this.#added.values()].filter((each) => each.module === module);
    const items = added.map(({ name, local }) => (name === local ? name : `${name} as ${local}`));
    for (const { importClause: clause, moduleSpecifier } of this.#imports) {
      const bindings = clause && !isTypeOnly(clause) ? clause.namedBindings : undefined;
      const isSame = this.#checker.getSymbolAtLocation(moduleSpecifier) === module;
      if (isSame && bindings && ts.isNamedImports(bindings)) {
        return [appendItems(bindings.elements, items)];
      }
    }

    const [first] = added;
    if (!first) return [];
    const isDefault = added.length === 1 && first.name === 'default';
    return [this.#newImport(isDefault ? first.local : `{ ${items.join(', ')} }`, first.from)];
  }

  /** After the last import, and written as that one is. */
  #newImport(names: string, from: Export['from']): Edit {
    const last = this.#imports.at(-1);
    const quote = last?.moduleSpecifier.getText()[0] ?? "'";
    const semicolon = !last || last.getText().endsWith(';') ? ';' : '';
    const specifier = typeof from === 'string' ? from : this.#relativeSpecifier(from.fileName);
    const literal = quote + specifier.replaceAll(quote, `\\${quote}`) + quote;
    const line = `import ${names} from ${literal}${semicolon}`;
    if (!last) return { start: this.#file.statements[0]?.getStart() ?? 0, text: `${line}\n` };
    const comment = commentAt(this.#file.text, last.end);
    return { start: last.end + comment.length, text: `\n${line}` };
  }

  #relativeSpecifier(target: string): string {
    const folder = path.posix.dirname(this.#file.fileName);
    const relative = path.posix.relative(folder, target).replace(/^(?!\.\.\/)/, './');
    const model = this.#imports
      .map(({ moduleSpecifier }) => moduleSpecifier.getText().slice(1, -1))
      .find((specifier) => specifier.startsWith('.') && !specifier.endsWith('.json'));
    const style = model ?? importExtension(folder);
    if (/\.[cm]?tsx?$/.test(style)) return relative;
    return relative.replace(/\.([cm]?)tsx?$/, /\.[cm]?jsx?$/.test(style) ? '.$1js' : '');
  }
}

function isTypeOnly(clause: ts.ImportClause): boolean {
  return clause.phaseModifier === ts.SyntaxKind.TypeKeyword;
}

function removeTypeKeyword(node: ts.Node): Edit {
  const start = node.getStart();
  return { start, end: start + (/^type\s*/.exec(node.getText())?.[0].length ?? 0), text: '' };
}
