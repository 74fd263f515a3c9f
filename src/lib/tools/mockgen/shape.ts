// Sorts a type's members into what is called and what is data.
import { ts } from 'ts-morph';
import { resultTraits, type ResultTraits } from './results.js';

/** `stripe.checkout.sessions.create()` is at depth 2. */
const MAX_NESTING = 3;
const PLATFORM_TYPES = /\/node_modules\/(typescript\/lib|@types\/node|undici-types)\//;

/** NestJS calls these on each provider that has them, so a mock lacks them until they have a rule. */
const NEST_HOOKS = new Set([
  'onModuleInit',
  'onApplicationBootstrap',
  'onModuleDestroy',
  'beforeApplicationShutdown',
  'onApplicationShutdown',
]);

/** Why a type cannot be mocked. */
export class Unmockable extends Error {}

export interface Member {
  readonly symbol: ts.Symbol;
  readonly type: ts.Type;
  /** For a member whose key is a symbol, the expression in its brackets. */
  readonly symbolKey: ts.Expression | undefined;
  readonly isOptional: boolean;
  /** Present if it can be called. */
  readonly traits: ResultTraits | undefined;
}

export interface Shape {
  /** The public ones. */
  readonly members: readonly Member[];
  /** With the private ones, which a `mockXxx` method must not clash with either. */
  readonly memberNames: readonly string[];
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
  const shape = shapeOfType(checker, type);
  return missingParent ? { ...shape, missingParent, hasUnresolvedTypes: true } : shape;
}

/** What is mocked of a property's own type. Calling the property itself is its owner's business. */
export function nestedShapeOf(checker: ts.TypeChecker, type: ts.Type): Shape {
  const shape = shapeOfType(checker, type);
  const members = shape.members.filter(
    ({ symbolKey }) => !symbolKey || symbolKey.getText().startsWith('Symbol.'),
  );
  return { ...shape, members, call: undefined, index: undefined };
}

/** Whether a property's type has methods, itself or further in. `Date`, `Buffer` and such are data. */
export function isClient(checker: ts.TypeChecker, type: ts.Type, depth = 1): boolean {
  if (depth > MAX_NESTING || !isObjectType(checker, type) || isPlatformType(type)) return false;
  const properties = type.getProperties().filter((each) => isPublic(each) && !symbolKeyOf(each));
  return properties.some((property) => {
    const inner = checker.getTypeOfSymbol(property);
    return inner.getCallSignatures().length > 0 || isClient(checker, inner, depth + 1);
  });
}

function isPlatformType(type: ts.Type): boolean {
  // `Pick<Client, 'get'>` is declared by the platform too, but its members are not.
  const symbol = type.getSymbol();
  const owners = symbol && !symbol.name.startsWith('__') ? [symbol] : type.getProperties();
  return owners.every(({ declarations = [] }) =>
    declarations.some((node) => PLATFORM_TYPES.test(node.getSourceFile().fileName)),
  );
}

function shapeOfType(checker: ts.TypeChecker, type: ts.Type): Shape {
  function traitsOf(member: ts.Type | undefined): ResultTraits | undefined {
    // A type parameter that extends a function type is still the user's to supply.
    if (!member || member.flags & ts.TypeFlags.TypeParameter) return undefined;
    const signatures = member.getNonNullableType().getCallSignatures();
    return signatures.length > 0 ? resultTraits(checker, signatures) : undefined;
  }

  const properties = type.getProperties().filter(isPublic);
  const members = properties.map((property) => ({
    symbol: property,
    type: checker.getTypeOfSymbol(property),
    symbolKey: symbolKeyOf(property),
    isOptional: (property.flags & ts.SymbolFlags.Optional) !== 0 || isNestHook(property),
    traits: traitsOf(checker.getTypeOfSymbol(property)),
  }));
  const isIncomplete = (member: ts.Type): boolean =>
    isUnresolved(member) ||
    member.getCallSignatures().some((signature) => isUnresolved(signature.getReturnType()));
  return {
    members,
    memberNames: type.getProperties().map(({ name }) => name),
    call: traitsOf(type),
    index: traitsOf(type.getStringIndexType()),
    isConstructor: type.getConstructSignatures().length > 0,
    missingParent: undefined,
    hasUnresolvedTypes: members.some((member) => isIncomplete(member.type)),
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

function isPublic({ valueDeclaration, escapedName }: ts.Symbol): boolean {
  const flags = valueDeclaration ? ts.getCombinedModifierFlags(valueDeclaration) : 0;
  const isRestricted = flags & ts.ModifierFlags.NonPublicAccessibilityModifier;
  return !isRestricted && !String(escapedName).startsWith('__#');
}

function isNestHook({ name, valueDeclaration }: ts.Symbol): boolean {
  return NEST_HOOKS.has(name) && !!valueDeclaration && ts.isClassLike(valueDeclaration.parent);
}
