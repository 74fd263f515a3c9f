// The calls that read and write one value of a type.
import type { IntType, Type } from '../../idl/model.js';
import { BIGINT, INT } from '../../idl/types.js';
import { EMPTY_TEXTS } from './fields.js';
import type { Module } from './module.js';
import { typeText } from './type-text.js';

/** A function, and the arguments that it takes after the usual ones. */
interface Callee {
  readonly name: string;
  readonly extra: readonly string[];
}

type Verb = 'read' | 'write';

const SUFFIXES = {
  bool: 'Bool',
  string: 'String',
  bytes: 'Bytes',
  any: 'Any',
  file: 'File',
  date: 'Date',
  nullable: 'Nullable',
} as const;

function intCallee(module: Module, verb: Verb, type: IntType): Callee {
  const whole = type.bigint ? BIGINT : INT;
  const bounds = type.min === whole.min && type.max === whole.max ? [] : [type.min, type.max];
  return {
    name: module.rt(`${verb}${type.bigint ? 'Bigint' : 'Int'}`),
    extra: bounds.map((bound) => (type.bigint ? `'${bound}'` : String(bound))),
  };
}

/** For a type that also takes what Go writes for nil or zero. */
function tolerantReader(module: Module, type: Type): Callee | undefined {
  const { nullIsEmpty, takesZero, ...plain } = type;
  if (takesZero) return { name: module.rt('readOrZero'), extra: [readFunction(module, plain)] };
  if (!nullIsEmpty) return undefined;
  const empty = EMPTY_TEXTS[type.kind as keyof typeof EMPTY_TEXTS];
  return { name: module.rt('readOrEmpty'), extra: [empty, readFunction(module, plain)] };
}

export function isWrittenAsString(type: Type): boolean {
  if (type.kind === 'enum') return type.asString;
  return type.kind === 'string' || type.kind === 'stringEnum';
}

function calleeOf(module: Module, verb: Verb, type: Type): Callee {
  const tolerant = verb === 'read' && tolerantReader(module, type);
  if (tolerant) return tolerant;
  if (verb === 'read' && type.named?.rule) {
    return { name: module.types(module.names.ofComposite(type.named).read), extra: [] };
  }
  if (verb === 'write' && type.kind === 'list' && isWrittenAsString(type.item)) {
    return { name: module.rt('writeStrings'), extra: [] };
  }
  const itemFunction = verb === 'read' ? readFunction : writeFunction;
  const extra = 'item' in type ? [itemFunction(module, type.item)] : [];
  switch (type.kind) {
    case 'int':
      return intCallee(module, verb, type);
    case 'float':
      return { name: module.rt(`${verb}Float`), extra: type.max ? [String(type.max)] : [] };
    case 'struct':
    case 'oneof':
    case 'union':
      return { name: module.types(module.names.ofComposite(type.declaration)[verb]), extra };
    case 'enum': {
      if (verb === 'write') {
        return { name: module.rt(type.asString ? 'writeString' : 'writeInt'), extra };
      }
      const names = module.names.ofEnum(type.declaration);
      return { name: module.types(type.asString ? names.readName : names.read), extra };
    }
    case 'stringEnum':
      return {
        name:
          verb === 'write'
            ? module.rt('writeString')
            : module.types(module.names.ofEnum(type.declaration).read),
        extra,
      };
    case 'datetime':
      return { name: module.rt(`${verb}${type.isText ? 'DatetimeText' : 'Datetime'}`), extra };
    case 'list':
      return { name: module.rt(type.isSet && verb === 'read' ? 'readSet' : `${verb}List`), extra };
    case 'map':
      return { name: module.rt(`${verb}${type.key === 'int' ? 'IntMap' : 'Map'}`), extra };
    case 'bool':
    case 'string':
    case 'bytes':
    case 'file':
    case 'any':
    case 'date':
    case 'nullable':
      return { name: module.rt(`${verb}${SUFFIXES[type.kind]}`), extra };
  }
}

export function readCall(module: Module, type: Type, json: string, key: string): string {
  const { name, extra } = calleeOf(module, 'read', type);
  return `${name}(${[json, module.locals.reader, key, ...extra].join(', ')})`;
}

export function writeCall(module: Module, type: Type, value: string): string {
  const { name, extra } = calleeOf(module, 'write', type);
  return `${name}(${[value, ...extra].join(', ')})`;
}

export function readFunction(module: Module, type: Type): string {
  const { name, extra } = calleeOf(module, 'read', type);
  if (extra.length === 0) return name;
  const { json, reader, key } = module.locals;
  const parameters = [json, reader, key].join(', ');
  return `(${parameters}) => ${name}(${parameters}, ${extra.join(', ')})`;
}

export function writeFunction(module: Module, type: Type): string {
  const { name, extra } = calleeOf(module, 'write', type);
  if (extra.length === 0) return name;
  const { item } = module.locals;
  return `(${item}: ${typeText(module, type, 'written')}) => ${name}(${item}, ${extra.join(', ')})`;
}
