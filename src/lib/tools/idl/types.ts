// Questions about the model's types that the checker and every emitter ask.
import type { Composite, IntType, JsonKind, Type } from './model.js';

const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);
export const MAX_UINT64 = 2n ** 64n - 1n;

export const BOOL: Type = { kind: 'bool' };
export const FLOAT: Type = { kind: 'float' };
export const STRING: Type = { kind: 'string' };
export const ANY: Type = { kind: 'any' };
export const INT: IntType = { kind: 'int', bigint: false, min: -MAX_SAFE, max: MAX_SAFE };
export const BIGINT: IntType = {
  kind: 'int',
  bigint: true,
  min: -(2n ** 63n),
  max: 2n ** 63n - 1n,
};

export function fits(value: bigint, type: IntType): boolean {
  return value >= type.min && value <= type.max;
}

export function isBigint(type: Type): boolean {
  return type.kind === 'int' && type.bigint;
}

/** What `len` counts in a value of each kind. */
export const LENGTH_UNITS: Record<Type['kind'], 'character' | 'byte' | 'item' | undefined> = {
  string: 'character',
  bytes: 'byte',
  list: 'item',
  map: 'item',
  bool: undefined,
  int: undefined,
  float: undefined,
  any: undefined,
  file: undefined,
  date: undefined,
  datetime: undefined,
  stringEnum: undefined,
  union: undefined,
  enum: undefined,
  struct: undefined,
  oneof: undefined,
  nullable: undefined,
};

export function hasLength(type: Type): boolean {
  return LENGTH_UNITS[type.kind] !== undefined;
}

/** Whether the IDL can write a value of this type, as a default or in a rule. */
export function hasLiterals(type: Type): boolean {
  switch (type.kind) {
    case 'bool':
    case 'int':
    case 'float':
    case 'string':
    case 'enum':
    case 'stringEnum':
    case 'date':
    case 'datetime':
      return true;
    case 'bytes':
    case 'any':
    case 'file':
    case 'struct':
    case 'oneof':
    case 'union':
    case 'list':
    case 'map':
    case 'nullable':
      return false;
  }
}

/** The type in which two numbers meet. Sizes do not matter here: rules never wrap around. */
export function commonNumberType(left: Type, right: Type): Type {
  if (left.kind === 'float' || right.kind === 'float') return FLOAT;
  return [left, right].some(isBigint) ? BIGINT : INT;
}

export function isComposite(type: Type): type is Extract<Type, { kind: Composite['kind'] }> {
  return type.kind === 'struct' || type.kind === 'oneof' || type.kind === 'union';
}

export function typeOfComposite(declaration: Composite): Type {
  return { kind: declaration.kind, declaration } as Type;
}

/** What a named type stands for in the end. Its items keep their names. */
export function withoutName(type: Type): Type {
  return type.named ? withoutName(type.named.base) : type;
}

/** A type and the items inside it, outermost first. */
export function layersOf(type: Type): Type[] {
  return 'item' in type ? [type, ...layersOf(type.item)] : [type];
}

const ALL_JSON_KINDS: JsonKind[] = ['boolean', 'number', 'string', 'array', 'object'];

/** What a value other than `null` looks like in JSON. */
export function jsonKindsOf(type: Type): readonly JsonKind[] {
  switch (type.kind) {
    case 'bool':
      return ['boolean'];
    case 'int':
    case 'float':
      return ['number'];
    case 'enum':
      return [type.asString ? 'string' : 'number'];
    case 'string':
    case 'bytes':
    case 'date':
    case 'datetime':
    case 'stringEnum':
      return ['string'];
    case 'list':
      return ['array'];
    case 'map':
    case 'struct':
    case 'oneof':
      return ['object'];
    case 'union':
      return [...new Set(type.declaration.members.flatMap(({ kinds }) => kinds))];
    case 'nullable':
      return jsonKindsOf(type.item);
    case 'any':
      return ALL_JSON_KINDS;
    case 'file':
      return [];
  }
}

export function withoutNull(type: Type): Type {
  return type.kind === 'nullable' ? type.item : type;
}

/** What lies inside all of a type's lists and maps. */
export function leafOf(type: Type): Type {
  return 'item' in type ? leafOf(type.item) : type;
}

export function withLeaf(type: Type, leaf: Type): Type {
  return 'item' in type ? { ...type, item: withLeaf(type.item, leaf) } : leaf;
}

export function compositeIn(type: Type): Composite | undefined {
  const leaf = leafOf(type);
  return isComposite(leaf) ? leaf.declaration : undefined;
}

/** The type as the IDL writes it. */
export function typeName(type: Type): string {
  if (type.named) return type.named.name;
  switch (type.kind) {
    case 'enum':
    case 'stringEnum':
    case 'struct':
    case 'oneof':
    case 'union':
      return type.declaration.name;
    case 'list':
      return `${type.isSet ? 'set' : 'list'}<${typeName(type.item)}>`;
    case 'map':
      return `map<${type.key}, ${typeName(type.item)}>`;
    case 'nullable':
      return `${typeName(type.item)}?`;
    case 'bool':
    case 'int':
    case 'float':
    case 'string':
    case 'bytes':
    case 'any':
    case 'file':
    case 'date':
    case 'datetime':
      return type.kind;
  }
}
