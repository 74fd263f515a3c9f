// Tells the server how to take each field out of a path, a query, a header, a cookie or a form.
import { literalKey, quote, writeList } from '../../emit/typescript-syntax.js';
import type { Parameter, TextEncoding, TextFormat } from '../../idl/model.js';
import { jsonKindsOf, withoutNull } from '../../idl/types.js';
import type { Module } from './module.js';
import type { RuntimeName } from './runtime-names.js';

const CONVERTERS: Record<Exclude<TextFormat, 'file'>, RuntimeName> = {
  bool: 'asCheckbox',
  int: 'asInt',
  float: 'asFloat',
  string: 'asString',
  bytes: 'asBytes',
  enum: 'asEnum',
  stringEnum: 'asWord',
  date: 'asWord',
  datetime: 'asDatetime',
  union: 'asUnion',
  json: 'asJson',
};

export function writeBinding(module: Module, parameter: Parameter): void {
  const properties = [
    `key: ${quote(parameter.field.jsonName)}`,
    `in: ${quote(parameter.in)}`,
    `name: ${quote(parameter.name)}`,
    `from: ${fromFields(module, parameter)}`,
  ];
  writeList(module.out, '{ ', properties, ' },');
}

function fromFields(module: Module, parameter: Parameter): string {
  const { encoding, entries } = parameter;
  if (encoding.format === 'file') {
    const types = parameter.mediaTypes.map(quote).join(', ');
    return `${module.rt(encoding.isList ? 'manyFiles' : 'oneFile')}(${types})`;
  }
  if (encoding.separator) {
    const isHeader = parameter.in === 'header' ? ', true' : '';
    return `${module.rt('joined')}(${fromWholeText(module, encoding)}, ${quote(encoding.separator)}${isHeader})`;
  }
  if (parameter.in !== 'query' && parameter.in !== 'body') return fromOneText(module, parameter);
  if (!entries) return fromName(module, encoding);
  if (entries.kind === 'map') return `${module.rt('entries')}(${fromName(module, entries.item)})`;
  const properties = [...entries.fields].map(
    ([key, field]) => `${literalKey(key)}: ${fromName(module, field)}`,
  );
  return `${module.rt('entries')}({ ${properties.join(', ')} })`;
}

/** Outside a query or a form, a bool has no `on`. */
export function fromWholeText(module: Module, encoding: TextEncoding): string {
  return encoding.format === 'bool' ? module.rt('asBool') : fromText(module, encoding);
}

function fromOneText(module: Module, { field, in: source, encoding }: Parameter): string {
  let converter = fromWholeText(module, encoding);
  if (source === 'path' && field.zeroIsAbsent) converter = `${module.rt('nonZero')}(${converter})`;
  return `${module.rt('exactly')}(${converter})`;
}

function fromName(module: Module, encoding: TextEncoding): string {
  const own = `${module.rt(encoding.isList ? 'many' : 'one')}(${fromText(module, encoding)})`;
  const { repeated } = encoding;
  return repeated ? `${module.rt('oneOrMany')}(${own}, ${fromName(module, repeated)})` : own;
}

export function fromText(module: Module, encoding: TextEncoding): string {
  const type = withoutNull(encoding.type);
  const hasBlankMember =
    type.kind === 'stringEnum' && type.declaration.members.some(({ text }) => text === '');
  if (hasBlankMember) return module.rt('asString');
  // The checker lets no file get here.
  const converter = module.rt(CONVERTERS[encoding.format as keyof typeof CONVERTERS]);
  if (encoding.format === 'union') {
    return `${converter}(${jsonKindsOf(type).map(quote).join(', ')})`;
  }
  if (type.kind !== 'enum') return converter;
  const members = module.types(module.names.of(type.declaration));
  return `${converter}(${members}${type.asString ? ', true' : ''})`;
}
