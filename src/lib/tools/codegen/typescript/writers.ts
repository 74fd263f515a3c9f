// The function that turns a value of one type into JSON text, field by field. It never looks at
// another property, so nothing outside the IDL can reach the wire.
import type { Field, Oneof, Struct } from '../../idl/model.js';
import { fallbackText } from './fields.js';
import type { Module } from './module.js';
import {
  access,
  isInherited,
  quote,
  templateText,
  writeList,
} from '../../emit/typescript-syntax.js';
import { typeText } from './type-text.js';
import { isWrittenAsString, writeCall, writeFunction } from './value-codecs.js';

/** Whether a property has been written before the one at hand. */
type Preceded = 'never' | 'maybe' | 'always';

/** `declaration` is the text before the parameters. `fields` may leave some of a struct's out. */
export function writeWriter(
  module: Module,
  declaration: string,
  composite: Struct | Oneof,
  fields: readonly Field[] = composite.fields,
): void {
  const { out } = module;
  const { json, value } = module.locals;
  const input = module.types(module.names.ofComposite(composite).input);
  const extra = fields.find(({ isExtra }) => isExtra);
  // A tagged union names its tag, so that no extra property replaces it.
  const tag = extra ? `, ${module.variable('tag')}?: string` : '';
  out.block(`${declaration}(${value}: ${input}${tag}): string {`, () => {
    if (composite.kind === 'oneof') return writeOneof(module, composite);
    out.line(`${module.rt('expectObject')}(${value});`);
    if (fields.length === 0) return out.line("return '{}';");
    out.line(`let ${json} = '{';`);
    writeFields(
      module,
      fields.filter((field) => field !== extra),
      'never',
    );
    if (extra) writeExtra(module, composite.fields, extra);
    out.line(`return ${json} + '}';`);
  });
}

function writeExtra(module: Module, fields: readonly Field[], extra: Field): void {
  if (extra.type.kind !== 'map') return;
  const { json } = module.locals;
  const declared = fields.filter((field) => field !== extra).map(({ jsonName }) => quote(jsonName));
  const keys = `[${[...declared, module.variable('tag')].join(', ')}]`;
  const parameters = [json, sourceOf(module, extra), keys, writeFunction(module, extra.type.item)];
  writeList(module.out, `${json} = ${module.rt('writeExtra')}(`, parameters, ');');
}

function writeOneof(module: Module, oneof: Oneof): void {
  const { out } = module;
  const { json, value } = module.locals;
  out.block(`switch (${access(value, oneof.tag)}) {`, () => {
    for (const field of oneof.fields) {
      out.block(`case ${quote(field.jsonName)}: {`, () => {
        out.line(`let ${json} = ${quote(`{"${oneof.tag}":${JSON.stringify(field.jsonName)}`)};`);
        writeFields(module, [field], 'always');
        out.line(`return ${json} + '}';`);
      });
    }
    out.line('default:');
    out.indented(() => out.line(`return ${module.rt('unwritable')}(${value});`));
  });
}

function writeFields(module: Module, fields: readonly Field[], start: Preceded): void {
  const { out } = module;
  const { json } = module.locals;
  let preceded = start;
  // Each piece of the text costs time, so a string's closing quote goes with the next field's name.
  let carried = '';
  for (const [index, field] of fields.entries()) {
    const source = sourceOf(module, field);
    const name = `${separator(module, preceded)}${templateText(JSON.stringify(field.jsonName))}:`;
    const next = fields[index + 1];
    const [value, closing] = templatePart(module, field, source);
    const canCarry = next !== undefined && !isOmittable(next) && !isOmittable(field);
    const append = `${json} += \`${carried}${name}${value}${canCarry ? '' : closing}\`;`;
    carried = canCarry ? closing : '';

    out.line(isOmittable(field) ? `if (${isPresent(field, source)}) ${append}` : append);
    if (!isOmittable(field)) preceded = 'always';
    else if (preceded === 'never') preceded = 'maybe';
  }
}

function isOmittable(field: Field): boolean {
  return field.whenAbsent === 'stay' && !field.writesNull;
}

/** A field's value as part of a template literal, and the quote that must follow it, if any. */
function templatePart(
  module: Module,
  field: Field,
  source: string,
): [text: string, closing: string] {
  const { type } = field;
  const fallback = field.whenAbsent === 'stay' ? undefined : fallbackText(module, field, 'write');
  const filled = fallback === undefined ? source : `${source} ?? ${fallback}`;
  const isNullWhenAbsent = field.whenAbsent === 'stay' && field.writesNull;
  if (isWrittenAsString(type) && !field.isNullable && !isNullWhenAbsent) {
    return [`"\${${module.rt('escapeString')}(${filled})}`, '"'];
  }
  const needsValue = type.kind === 'any' && field.whenAbsent !== 'stay';
  let call = needsValue
    ? `${module.rt('writeRequiredAny')}(${filled})`
    : writeCall(module, type, filled);
  if (isNullWhenAbsent) call = `${isPresent(field, source)} ? ${call} : 'null'`;
  if (field.isNullable) call = `${source} === null ? 'null' : ${call}`;
  return [`\${${call}}`, ''];
}

function separator(module: Module, preceded: Preceded): string {
  if (preceded === 'maybe') return `\${${module.rt('comma')}(${module.locals.json})}`;
  return preceded === 'always' ? ',' : '';
}

/** A field named like an inherited property goes through a variable that holds only its own. */
function sourceOf(module: Module, field: Field): string {
  const { value } = module.locals;
  if (!isInherited(field.jsonName)) return access(value, field.jsonName);
  const variable = module.variable(`own_${field.jsonName}`);
  const type = typeText(module, field.type, 'written');
  const given = field.isNullable ? ' | null' : '';
  const orAbsent = field.whenAbsent === 'refuse' ? given : ' | null | undefined';
  const own = `${module.rt('own')}(${value}, ${quote(field.jsonName)})`;
  module.out.line(`const ${variable} = ${own} as ${type}${orAbsent};`);
  return variable;
}

function isPresent(field: Field, source: string): string {
  if (field.isNullable) return `${source} !== undefined`;
  return field.zeroIsAbsent ? source : `${source} != null`;
}
