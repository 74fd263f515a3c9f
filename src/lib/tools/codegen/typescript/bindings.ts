// Tells the server how to take each field out of a path, a query, a header, a cookie or a form.
import { literalKey, quote, writeList } from '../../emit/typescript-syntax.js';
import type { Parameter, TextEncoding, TextFormat } from '../../idl/model.js';
import { withoutNull } from '../../idl/types.js';
import type { Module } from './module.js';
import type { RuntimeName } from './runtime-names.js';

const CONVERTERS: Record<TextFormat, RuntimeName> = {
  bool: 'asBool',
  int: 'asInt',
  float: 'asFloat',
  string: 'asString',
  bytes: 'asBytes',
  enum: 'asEnum',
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

function fromFields(module: Module, { encoding, entries }: Parameter): string {
  if (!entries) return fromName(module, encoding);
  if (entries.kind === 'map') return `${module.rt('entries')}(${fromName(module, entries.item)})`;
  const properties = [...entries.fields].map(
    ([key, field]) => `${literalKey(key)}: ${fromName(module, field)}`,
  );
  return `${module.rt('entries')}({ ${properties.join(', ')} })`;
}

function fromName(module: Module, encoding: TextEncoding): string {
  return `${module.rt(encoding.isRepeated ? 'many' : 'one')}(${fromText(module, encoding)})`;
}

function fromText(module: Module, encoding: TextEncoding): string {
  const converter = module.rt(CONVERTERS[encoding.format]);
  const type = withoutNull(encoding.type);
  if (type.kind !== 'enum') return converter;
  const members = module.types(module.names.of(type.declaration));
  return `${converter}(${members}${type.asString ? ', true' : ''})`;
}
