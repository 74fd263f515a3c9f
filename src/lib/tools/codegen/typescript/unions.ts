// The reader and the writer of a union.
import { camelCase } from '../../../base/casing.js';
import { access, quote, writeList } from '../../emit/typescript-syntax.js';
import type { Union, UnionMember } from '../../idl/model.js';
import { typeName } from '../../idl/types.js';
import type { Module } from './module.js';
import { writeReadFunction } from './readers.js';
import { readFunction, writeFunction } from './value-codecs.js';

export function writeUnion(module: Module, union: Union): void {
  if (union.tag === undefined) return writeUntagged(module, union);
  writeTaggedReader(module, union, union.tag);
  module.out.gap();
  writeTaggedWriter(module, union, union.tag);
}

function writeWriteFunction(module: Module, union: Union, body: () => void): void {
  const { write, input } = module.names.ofComposite(union);
  module.out.block(`export function ${write}(${module.locals.value}: ${input}): string {`, body);
}

function writeCases(
  module: Module,
  { members }: Union,
  resultOf: (member: UnionMember) => string,
): void {
  const { out } = module;
  for (const member of members) {
    out.lines(member.tags.map((tag) => `case ${quote(tag)}:`));
    out.indented(() => out.line(`return ${resultOf(member)};`));
  }
}

function writeTaggedReader(module: Module, union: Union, tag: string): void {
  const { out } = module;
  const { json, reader, key } = module.locals;
  const readMember = ({ field }: UnionMember): string =>
    `${module.rt('readTagged')}(${json}, ${reader}, ${key}, ${quote(tag)}, ${readFunction(module, field.type)})`;
  writeReadFunction(module, union, () => {
    out.block(`switch (${module.rt('tagIn')}(${json}, ${quote(tag)})) {`, () =>
      writeCases(module, union, readMember),
    );
    out.line(`if (!${reader}.enter(${json}, ${key})) return ${json} as ${module.names.of(union)};`);
    const tags = `[${union.members.flatMap((member) => member.tags.map(quote)).join(', ')}]`;
    writeList(
      out,
      `return ${module.rt('readUnknownMember')}(`,
      [json, reader, quote(tag), tags],
      ');',
    );
  });
}

function writeTaggedWriter(module: Module, union: Union, tag: string): void {
  const { out } = module;
  const { value } = module.locals;
  const chosen = access(value, tag);
  function writeMember({ field: { type }, tagField }: UnionMember): string {
    const hasExtra =
      type.kind === 'struct' && type.declaration.fields.some(({ isExtra }) => isExtra);
    const json = `${writeFunction(module, type)}(${value}${hasExtra ? `, ${quote(tag)}` : ''})`;
    return tagField ? json : `${module.rt('writeTagged')}(${quote(tag)}, ${chosen}, ${json})`;
  }
  writeWriteFunction(module, union, () => {
    out.block(`switch (${chosen}) {`, () => writeCases(module, union, writeMember));
    out.line(`return ${module.rt('unwritable')}(${value});`);
  });
}

function writeUntagged(module: Module, union: Union): void {
  const { out } = module;
  const { json, reader, key, value } = module.locals;
  const members = module.scope.take(`${camelCase(module.names.of(union))}Members`);
  const writeAll = (): void => union.members.forEach((member) => writeMember(module, member));
  out.block(`const ${members}: ${module.rt('UnionMember')}[] = [`, writeAll, '];');
  out.gap();
  writeReadFunction(module, union, () =>
    out.line(
      `return ${module.rt(union.isExclusive ? 'readExclusiveUnion' : 'readUnion')}(${json}, ${reader}, ${key}, ${members});`,
    ),
  );
  out.gap();
  writeWriteFunction(module, union, () =>
    out.line(`return ${module.rt('writeUnion')}(${value}, ${members});`),
  );
}

function writeMember(
  module: Module,
  { field: { type }, kinds, requiredKeys, constants }: UnionMember,
): void {
  const list = (texts: readonly string[]): string => `[${texts.map(quote).join(', ')}]`;
  const properties = [`name: ${quote(typeName(type))}`, `kinds: ${list(kinds)}`];
  if (type.kind === 'datetime') properties.push('isInstant: true');
  const fields = type.kind === 'struct' ? type.declaration.fields : undefined;
  if (fields?.every(({ isExtra }) => !isExtra)) {
    properties.push(`keys: ${list(fields.map(({ jsonName }) => jsonName))}`);
  }
  if (requiredKeys.length > 0) properties.push(`required: ${list(requiredKeys)}`);
  const pairs = [...constants].map(
    ([name, only]) => `[${quote(name)}, ${typeof only === 'string' ? quote(only) : only}]`,
  );
  if (pairs.length > 0) properties.push(`constants: [${pairs.join(', ')}]`);
  properties.push(`read: ${readFunction(module, type)}`, `write: ${writeFunction(module, type)}`);
  writeList(module.out, '{ ', properties, ' },');
}
