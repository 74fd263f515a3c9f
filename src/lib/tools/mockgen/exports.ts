import { ts } from 'ts-morph';
import { resolveAlias } from '../ts-program/aliases.js';
import type { InputModule } from '../ts-program/user-program.js';

/** A symbol, and the names that lead to it from a module. */
export interface Exported {
  readonly symbol: ts.Symbol;
  readonly module: InputModule;
  readonly names: readonly string[];
}

const IDENTIFIER = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;

/** All that the modules export, through namespaces too. Each symbol comes once, by its shortest way. */
export function exportsOf(
  checker: ts.TypeChecker,
  modules: readonly InputModule[],
): Map<ts.Symbol, Exported> {
  const found = new Map<ts.Symbol, Exported>();
  const pending: Exported[] = modules.map((module) => ({
    symbol: module.symbol,
    module,
    names: [],
  }));
  for (const { symbol: container, module, names } of pending) {
    for (const member of checker.getExportsOfModule(container)) {
      const symbol = resolveAlias(checker, member);
      if (found.has(symbol) || !IDENTIFIER.test(member.name)) continue;
      const exported = { symbol, module, names: [...names, member.name] };
      found.set(symbol, exported);
      if (symbol.flags & ts.SymbolFlags.Module) pending.push(exported);
    }
  }
  return found;
}

/** What users call it: its export's name, or for a default export its declaration's. */
export function ownName({ symbol, names }: Exported): string {
  const last = names.at(-1) ?? 'default';
  const declaration = symbol.declarations?.[0];
  const declared = declaration && ts.getNameOfDeclaration(declaration);
  return last === 'default' ? (declared?.getText() ?? 'Default') : last;
}
