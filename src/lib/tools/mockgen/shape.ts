// Sorts a type's members into what is called and what is data.
import { ts } from 'ts-morph';
import { resultTraits, type ResultTraits } from './results.js';

/** Why a type cannot be mocked. */
export class Unmockable extends Error {}

export interface Member {
  readonly symbol: ts.Symbol;
  /** For a member whose key is a symbol, the expression in its brackets. */
  readonly symbolKey: ts.Expression | undefined;
  readonly isOptional: boolean;
  /** Present if it can be called. */
  readonly traits: ResultTraits | undefined;
}

export interface Shape {
  readonly members: readonly Member[];
  readonly call: ResultTraits | undefined;
  readonly index: ResultTraits | undefined;
  readonly isConstructor: boolean;
  /** A parent that the compiler cannot find, whose members are therefore unknown. */
  readonly missingParent: string | undefined;
  readonly hasUnresolvedTypes: boolean;
}

export function hasCallable({ members, call, index, isConstructor }: Shape): boolean {
  return isConstructor || !!call || !!index || members.some((member) => member.traits);
}

function isObjectType(checker: ts.TypeChecker, type: ts.Type): boolean {
  if (type.isIntersection()) {
    return type.types.every((part) => part.isTypeParameter() || isObjectType(checker, part));
  }
  return (
    (type.flags & ts.TypeFlags.Object) !== 0 &&
    !checker.isArrayType(type) &&
    !checker.isTupleType(type)
  );
}

function isUnresolved(type: ts.Type): boolean {
  const { intrinsicName } = type as { intrinsicName?: string };
  return intrinsicName === 'error' || intrinsicName === 'unresolved';
}

/** The shape of a declared type, or `undefined` if it is a union, a primitive or the like. */
export function shapeOf(checker: ts.TypeChecker, symbol: ts.Symbol): Shape | undefined {
  const type = checker.getDeclaredTypeOfSymbol(symbol);
  const missingParent = findMissingParent(checker, symbol, new Set());
  if (!missingParent && !isObjectType(checker, type)) return undefined;

  function traitsOf(member: ts.Type | undefined): ResultTraits | undefined {
    // A type parameter that extends a function type is still the user's to supply.
    if (!member || member.flags & ts.TypeFlags.TypeParameter) return undefined;
    const signatures = member.getNonNullableType().getCallSignatures();
    return signatures.length > 0 ? resultTraits(checker, signatures) : undefined;
  }

  const properties = type.getProperties();
  const members = properties.map((property) => ({
    symbol: property,
    symbolKey: symbolKeyOf(property),
    isOptional: (property.flags & ts.SymbolFlags.Optional) !== 0,
    traits: traitsOf(checker.getTypeOfSymbol(property)),
  }));
  const isIncomplete = (member: ts.Type): boolean =>
    isUnresolved(member) ||
    member.getCallSignatures().some((signature) => isUnresolved(signature.getReturnType()));
  return {
    members,
    call: traitsOf(type),
    index: traitsOf(type.getStringIndexType()),
    isConstructor: type.getConstructSignatures().length > 0,
    missingParent,
    hasUnresolvedTypes:
      !!missingParent ||
      properties.some((property) => isIncomplete(checker.getTypeOfSymbol(property))),
  };
}

function symbolKeyOf(property: ts.Symbol): ts.Expression | undefined {
  if (!String(property.escapedName).startsWith('__@')) return undefined;
  const declaration = property.declarations?.[0];
  const name = declaration && ts.getNameOfDeclaration(declaration);
  return name && ts.isComputedPropertyName(name) ? name.expression : undefined;
}

function findMissingParent(
  checker: ts.TypeChecker,
  symbol: ts.Symbol,
  seen: Set<ts.Symbol>,
): string | undefined {
  if (seen.has(symbol)) return undefined;
  seen.add(symbol);
  for (const parent of (symbol.declarations ?? []).flatMap(parentsOf)) {
    const type = checker.getTypeAtLocation(parent);
    // The members of `Omit<Missing, 'a'>` are as unknown as those of `Missing`.
    const sources = type.aliasSymbol ? [parent, ...(parent.typeArguments ?? [])] : [parent];
    const unknown = sources.find((node) => isUnresolved(checker.getTypeAtLocation(node)));
    const missing =
      unknown?.getText() ?? (type.getSymbol() && findMissingParent(checker, type.symbol, seen));
    if (missing) return missing;
  }
  return undefined;
}

function parentsOf(node: ts.Declaration): readonly ts.NodeWithTypeArguments[] {
  if (ts.isTypeAliasDeclaration(node) && ts.isIntersectionTypeNode(node.type)) {
    return node.type.types.filter(ts.isTypeReferenceNode);
  }
  const clauses =
    ts.isInterfaceDeclaration(node) || ts.isClassDeclaration(node) ? node.heritageClauses : [];
  return clauses?.find((clause) => clause.token === ts.SyntaxKind.ExtendsKeyword)?.types ?? [];
}

/** Throws if no plain object can stand for the type. */
export function demandMockable({ members, missingParent }: Shape): void {
  if (missingParent) throw new Unmockable(`its parent ${missingParent} cannot be found`);
  for (const { symbol } of members) {
    const declaration = symbol.valueDeclaration;
    const flags = declaration ? ts.getCombinedModifierFlags(declaration) : ts.ModifierFlags.None;
    const isPrivate =
      flags & ts.ModifierFlags.Private || String(symbol.escapedName).startsWith('__#');
    if (isPrivate) throw new Unmockable(`its member ${symbol.name} is private`);
    if (flags & ts.ModifierFlags.Protected)
      throw new Unmockable(`its member ${symbol.name} is protected`);
  }
}
