import { idlMessages } from '../../../base/diagnostics/catalogue/idl.js';
import { isDay, parseDatetime } from '../../../wire/dates.js';
import type { Enum, Literal, StringEnum, Type, Value } from '../model.js';
import { numberValue, stringValue } from '../syntax/literals.js';
import { locate, type ValueNode, type Word } from '../syntax/tree.js';
import { fits, typeName } from '../types.js';
import { describeSymbol, type Scope } from './scope.js';

function resolveValue(scope: Scope, node: ValueNode): Value | undefined {
  switch (node.kind) {
    case 'bool':
      return { kind: 'bool', value: node.text === 'true' };
    case 'string':
      return { kind: 'string', value: stringValue(node) };
    case 'number':
      return resolveNumber(scope, node);
    case 'name':
      return resolveName(scope, node);
  }
}

export function resolveNumber(scope: Scope, word: Word): Literal | undefined {
  const value = numberValue(word.text);
  if (!('reason' in value)) return value;
  return scope.report(idlMessages.badNumber({ ...value, text: word.text, at: locate(word) }));
}

/** A constant, or `Enum.MEMBER`. */
export function resolveName(scope: Scope, word: Word): Value | undefined {
  const name = word.text;
  const constant = scope.constants.get(name);
  if (constant) return { ...constant.value, constant };

  const symbol = scope.symbols.get(name);
  // A constant that is declared but has no value has been reported.
  if (symbol?.kind === 'const' || scope.isLost(name)) return undefined;
  const at = locate(word);
  if (symbol) {
    const found = describeSymbol(symbol);
    return scope.report(idlMessages.wrongKind({ expected: 'a value', found, at }));
  }

  // Names may hold dots themselves, so any dot may be the one before the member.
  for (let dot = name.lastIndexOf('.'); dot > 0; dot = name.lastIndexOf('.', dot - 1)) {
    const owner = scope.enums.get(name.slice(0, dot)) ?? scope.stringEnums.get(name.slice(0, dot));
    if (owner) return resolveMember(scope, owner, name.slice(dot + 1), word);
    if (scope.isLost(name.slice(0, dot))) return undefined;
  }
  const hint = scope.suggest(name, () => valueNames(scope));
  return scope.report(idlMessages.unknownName({ what: 'constant', name, at, hint }));
}

function resolveMember(
  scope: Scope,
  owner: Enum | StringEnum,
  name: string,
  word: Word,
): Value | undefined {
  const member = owner.members.find((candidate) => candidate.name === name);
  if (member && 'text' in member) return { kind: 'string', value: member.text };
  if (member) return { kind: 'member', enum: owner as Enum, member };
  if (scope.damaged.has(owner) || scope.isLost(owner.name)) return undefined;
  const hint = scope.suggest(name, () => owner.members.map((candidate) => candidate.name));
  const what = `member of ${owner.name}:`;
  return scope.report(idlMessages.unknownName({ what, name, at: locate(word), hint }));
}

function* valueNames(scope: Scope): Generator<string> {
  yield* scope.constants.keys();
  for (const { name, members } of [...scope.enums.values(), ...scope.stringEnums.values()]) {
    for (const member of members) yield `${name}.${member.name}`;
  }
}

/** Resolves a value and checks it against `type`. `what` names it in the error. */
export function resolveTypedValue(
  scope: Scope,
  node: ValueNode,
  type: Type,
  what: string,
): Value | undefined {
  const isBareMember =
    (type.kind === 'enum' || type.kind === 'stringEnum') &&
    !scope.constants.has(node.text) &&
    type.declaration.members.some((member) => member.name === node.text);
  const value = isBareMember
    ? resolveMember(scope, type.declaration, node.text, node)
    : resolveValue(scope, node);
  if (!value) return undefined;

  const converted = convert(value, type);
  if (converted) return converted;
  const isOutOfRange = type.kind === 'int' && value.kind === 'int';
  const expected = isOutOfRange
    ? `between ${type.min} and ${type.max}`
    : `of type ${typeName(type)}`;
  const found = describeValue(value);
  return scope.report(idlMessages.wrongValue({ what, expected, found, at: locate(node) }));
}

/** The default of an `any`, in which every number is a float. */
export function resolveJsonScalar(scope: Scope, node: ValueNode): Value | undefined {
  const value = resolveValue(scope, node);
  if (value?.kind === 'int') return { kind: 'float', value: Number(value.value) };
  if (value?.kind !== 'member') return value;
  const expected = 'a bool, a number or a string';
  const found = describeValue(value);
  return scope.report(
    idlMessages.wrongValue({ what: 'the default', expected, found, at: locate(node) }),
  );
}

function convert(value: Value, type: Type): Value | undefined {
  if (type.kind === 'enum') {
    if (value.kind === 'member') return value.enum === type.declaration ? value : undefined;
    const number = value.kind === 'int' ? Number(value.value) : undefined;
    const member = type.declaration.members.find((candidate) => candidate.value === number);
    return member && { kind: 'member', enum: type.declaration, member };
  }
  if (value.kind === 'string' && isTextOf(type, value.value)) return value;
  if (value.kind === 'int' && type.kind === 'int') {
    return fits(value.value, type) ? value : undefined;
  }
  if (value.kind === 'int' && type.kind === 'float') {
    return { kind: 'float', value: Number(value.value) };
  }
  return value.kind === type.kind ? value : undefined;
}

/** Whether the text is a value of a type that is written as text, but is no string. */
export function isTextOf(type: Type, text: string): boolean {
  if (type.kind === 'stringEnum') {
    return type.declaration.members.some((member) => member.text === text);
  }
  if (type.kind === 'datetime') return !Number.isNaN(parseDatetime(text));
  return type.kind === 'date' && isDay(text);
}

function describeValue(value: Value): string {
  if (value.kind === 'member') return `${value.enum.name}.${value.member.name}`;
  const text = value.kind === 'string' ? JSON.stringify(value.value) : String(value.value);
  return `the ${value.kind} ${text}`;
}
