// What the runtime must know of a result type, since types are gone by then.
import { ts } from 'ts-morph';

export interface ResultTraits {
  readonly isAsync: boolean;
  /** Code for the zero value, if the type has one. */
  readonly zero: string | undefined;
}

const COLLECTIONS = new Map([
  ['Array', '[]'],
  ['ReadonlyArray', '[]'],
  ['Map', 'new globalThis.Map()'],
  ['ReadonlyMap', 'new globalThis.Map()'],
  ['Set', 'new globalThis.Set()'],
  ['ReadonlySet', 'new globalThis.Set()'],
]);

/** Overloads have a trait only where they all agree. */
export function resultTraits(
  checker: ts.TypeChecker,
  signatures: readonly ts.Signature[],
): ResultTraits {
  const each = signatures.map((signature) => {
    const type = signature.getReturnType();
    const isAsync = isPromise(type);
    const settled = isAsync ? checker.getAwaitedType(type) : type;
    return { isAsync, zero: settled && zeroOf(checker, settled) };
  });
  const [first] = each;
  const agree = each.every(
    ({ isAsync, zero }) => isAsync === first?.isAsync && zero === first.zero,
  );
  return { isAsync: each.every(({ isAsync }) => isAsync), zero: agree ? first?.zero : undefined };
}

/** A query builder has `then` too, but a promise could not stand for it. */
function isPromise(type: ts.Type): boolean {
  if (type.isUnion() || !type.getProperty('then')) return false;
  return type
    .getProperties()
    .every(({ name }) => /^(then|catch|finally|__@toStringTag.*)$/.test(name));
}

function zeroOf(checker: ts.TypeChecker, type: ts.Type): string | undefined {
  const parts = type.isUnion() ? type.types : [type];
  const has = (flags: ts.TypeFlags): boolean => parts.some((part) => part.flags & flags);
  const { Any, Unknown, Void, Undefined, Null, String, Number, BigInt } = ts.TypeFlags;
  if (has(Any | Unknown | Void | Undefined)) return 'undefined';
  if (has(Null)) return 'null';
  if (has(String)) return "''";
  if (has(Number)) return '0';
  if (has(BigInt)) return 'BigInt(0)';
  if (checker.isTypeAssignableTo(checker.getFalseType(), type) && has(ts.TypeFlags.BooleanLike)) {
    return 'false';
  }

  const symbol = type.getSymbol();
  const isGlobal =
    symbol && checker.resolveName(symbol.name, undefined, ts.SymbolFlags.Type, false) === symbol;
  if (isGlobal && COLLECTIONS.has(symbol.name)) return COLLECTIONS.get(symbol.name);
  const isRecord = type.getStringIndexType() && type.getProperties().length === 0;
  return isRecord && type.getCallSignatures().length === 0 ? '({})' : undefined;
}
