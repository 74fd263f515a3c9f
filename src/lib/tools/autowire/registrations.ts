import { ts } from 'ts-morph';
import { resolveAlias } from '../ts-program/aliases.js';

const METHODS = new Set(['provide', 'factory', 'object', 'as']);
const OWNERS = new Set(['Registry', 'BeanDefinition']);

export interface Registrations {
  readonly provides: readonly ts.CallExpression[];
  readonly factories: readonly ts.CallExpression[];
  /** Calls of a `provide` on something whose type the compiler could not find. */
  readonly unresolved: readonly ts.CallExpression[];
  /** The classes and tokens that some bean is registered under. */
  readonly tokens: ReadonlySet<ts.Symbol>;
}

export function findRegistrations(
  checker: ts.TypeChecker,
  files: readonly ts.SourceFile[],
): Registrations {
  const provides: ts.CallExpression[] = [];
  const factories: ts.CallExpression[] = [];
  const unresolved: ts.CallExpression[] = [];
  const tokens = new Set<ts.Symbol>();

  function note(call: ts.CallExpression, method: ts.MemberName): void {
    const declaration = checker.getSymbolAtLocation(method)?.declarations?.[0];
    if (!declaration && method.text === 'provide') unresolved.push(call);
    const owner = declaration?.parent;
    if (!owner || !ts.isClassDeclaration(owner) || !OWNERS.has(owner.name?.text ?? '')) return;
    if (!/runtime\/container\//.test(owner.getSourceFile().fileName)) return;

    if (method.text === 'provide') provides.push(call);
    if (method.text === 'factory') factories.push(call);
    for (const argument of method.text === 'as' ? call.arguments : call.arguments.slice(0, 1)) {
      const symbol = checker.getSymbolAtLocation(argument);
      if (symbol) tokens.add(resolveAlias(checker, symbol));
    }
  }

  function visit(node: ts.Node): void {
    ts.forEachChild(node, visit);
    if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return;
    if (METHODS.has(node.expression.name.text)) note(node, node.expression.name);
  }

  files.forEach(visit);
  return { provides, factories, unresolved, tokens };
}
