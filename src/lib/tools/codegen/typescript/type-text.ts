import type { Field, Parameter, Request, Rpc, Type, Value } from '../../idl/model.js';
import { fits, INT, typeOfComposite } from '../../idl/types.js';
import type { Module } from './module.js';
import { access, quote } from '../../emit/typescript-syntax.js';
import type { RuntimeName } from './runtime-names.js';

/** What code reads has every zero value and default. What it writes may leave them out. */
export type Side = 'read' | 'written';

export function typeText(module: Module, type: Type, side: Side): string {
  if (type.named) {
    const names = module.names.ofComposite(type.named);
    return module.types(
      side === 'read' || module.project.isSameBothWays(type) ? names.type : names.input,
    );
  }
  const readonly = side === 'written' ? 'readonly ' : '';
  switch (type.kind) {
    case 'bool':
      return 'boolean';
    case 'float':
      return 'number';
    case 'string':
      return 'string';
    case 'file':
      return module.rt(side === 'read' ? 'IncomingFile' : 'OutgoingFile');
    case 'any':
      return 'unknown';
    case 'bytes':
      return globalText(module, 'Uint8Array');
    case 'date':
      return side === 'read' ? 'string' : `string | ${globalText(module, 'Date')}`;
    case 'datetime':
      if (side === 'written') return `${globalText(module, 'Date')} | string`;
      return type.isText ? 'string' : globalText(module, 'Date');
    case 'stringEnum':
      return module.types(module.names.of(type.declaration));
    case 'int':
      if (!type.bigint) return 'number';
      return side === 'read' ? 'bigint' : 'bigint | number';
    case 'enum': {
      const names = module.names.ofEnum(type.declaration);
      const members = module.types(type.asString ? names.nameType : names.type);
      return type.takesZero ? `${members} | 0` : members;
    }
    case 'struct':
    case 'oneof':
    case 'union': {
      const names = module.names.ofComposite(type.declaration);
      return module.types(side === 'read' ? names.type : names.input);
    }
    case 'nullable':
      return `${typeText(module, type.item, side)} | null`;
    case 'list': {
      const item = typeText(module, type.item, side);
      return /^[^{]* /.test(item) || item.endsWith(' | null')
        ? `${readonly}(${item})[]`
        : `${readonly}${item}[]`;
    }
    case 'map': {
      const key = type.key === 'int' ? 'number' : 'string';
      return `{ ${readonly}[key: ${key}]: ${typeText(module, type.item, side)} }`;
    }
  }
}

/** The type of a request in one rpc, whose path may demand fields that the type leaves optional. */
export function requestText(module: Module, request: Request, side: Side): string {
  const wrapped = request.isWrapped ? request.body?.field : undefined;
  if (wrapped) {
    return typeText(module, wrapped.type, side) + (wrapped.required ? '' : ' | undefined');
  }
  const type = typeText(module, typeOfComposite(request.type), side);
  const isOptional = ({ whenAbsent, zeroIsAbsent }: Field): boolean =>
    side === 'read'
      ? whenAbsent === 'stay' && !zeroIsAbsent
      : whenAbsent === 'stay' || whenAbsent === 'zero';
  const keys = request.parameters
    .filter(({ field, in: source }) => source === 'path' && isOptional(field))
    .map(({ field }) => quote(field.jsonName));
  const inPath = narrowed(module, 'WithPath', type, keys);
  if (side === 'read') return inPath;
  const keysOf = (parameters: Parameter[]): string[] =>
    parameters.map(({ field }) => quote(field.jsonName));
  const files = request.parameters.filter((parameter) => isFilePart(request, parameter));
  const withFiles = narrowed(module, 'WithFiles', inPath, keysOf(files));
  return narrowed(
    module,
    'WithHeaders',
    withFiles,
    keysOf(request.parameters.filter(mayBeSupplied)),
  );
}

/** Whether the client's own headers can stand in for a required field. */
export function mayBeSupplied({ field, in: source }: Parameter): boolean {
  return field.whenAbsent === 'refuse' && (source === 'header' || source === 'cookie');
}

/** What a handler returns, or what a client gets. For a stream it is one event. */
export function resultText(module: Module, { responses }: Rpc, side: Side): string {
  const [only, second] = responses;
  if (!second) return only?.type ? typeText(module, only.type, side) : 'void';
  const choices = responses.map(({ status, type }) => {
    const body = type ? `body: ${typeText(module, type, side)}` : 'body?: undefined';
    return `{ status: ${status}; ${body} }`;
  });
  return choices.join(' | ');
}

/** The union of these texts as types. */
export function namesText(names: readonly (string | undefined)[]): string {
  const texts = [...new Set(names)].map((name) => (name === undefined ? 'undefined' : quote(name)));
  return texts.join(' | ') || 'never';
}

function narrowed(module: Module, helper: RuntimeName, type: string, keys: string[]): string {
  return keys.length === 0 ? type : `${module.rt(helper)}<${type}, ${keys.join(' | ')}>`;
}

export function isFilePart({ type, contentType }: Request, parameter: Parameter): boolean {
  const isPart = contentType === 'multipart' && parameter.in === 'body';
  return isPart && type.kind === 'struct' && parameter.encoding.format === 'bytes';
}

/** The IDL may have a type of the same name. */
function globalText(module: Module, name: string): string {
  return module.names.scope.has(name) ? `globalThis.${name}` : name;
}

/** A value as an expression. A member is its name where the enum travels as a string. */
export function valueText(module: Module, value: Value, asString = false): string {
  if (value.kind === 'member') {
    const { name } = value.member;
    return asString ? quote(name) : access(module.types(module.names.of(value.enum)), name);
  }
  if (value.constant) return module.types(module.names.of(value.constant));
  if (value.kind === 'string') return quote(value.value);
  // A bigint literal would not compile for a target before ES2020.
  const isLarge = value.kind === 'int' && !fits(value.value, INT);
  return isLarge ? `${module.rt('toBigint')}('${value.value}')` : String(value.value);
}
