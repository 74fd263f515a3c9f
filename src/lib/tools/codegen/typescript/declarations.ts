// The TypeScript types of structs and oneofs.
import type { Composite, Field } from '../../idl/model.js';
import type { Module } from './module.js';
import { deprecation, memberKey, quote, writeDoc } from '../../emit/typescript-syntax.js';
import { typeText, type Side } from './type-text.js';

/** The members of the compiler's `Object` type, which every object literal seems to have. */
const APPARENT_MEMBERS = new Set(
  'constructor toString toLocaleString valueOf hasOwnProperty isPrototypeOf propertyIsEnumerable'.split(
    ' ',
  ),
);

export function writeDeclaration(module: Module, composite: Composite, side: Side): void {
  const { out } = module;
  const names = module.names.ofComposite(composite);
  const name = side === 'read' ? names.type : names.input;
  writeDoc(out, side === 'read' ? composite.doc : `{@link ${names.type}} as it may be written.`);

  if (composite.kind === 'struct') {
    if (composite.fields.length === 0) return out.line(`export type ${name} = object;`);
    return out.block(`export interface ${name} {`, () => {
      for (const field of composite.fields) {
        writeFieldDoc(module, field);
        out.line(`${property(module, field, side)};`);
      }
    });
  }

  out.line(`export type ${name} =`);
  out.indented(() => {
    for (const field of composite.fields) {
      const tag = `${composite.tag}: ${quote(field.jsonName)}`;
      const end = field === composite.fields.at(-1) ? ';' : '';
      writeFieldDoc(module, field);
      out.line(`| { ${tag}; ${property(module, field, side)} }${end}`);
    }
  });
}

function writeFieldDoc(module: Module, field: Field): void {
  const rule = field.rule && `Rule: \`${field.rule.text}\``;
  writeDoc(module.out, field.doc, rule, deprecation(field));
}

function property(module: Module, field: Field, side: Side): string {
  const key = memberKey(field.jsonName);
  const type = typeText(module, field.type, side);
  if (side === 'read') return `${key}${field.whenAbsent === 'stay' ? '?' : ''}: ${type}`;
  if (field.whenAbsent === 'refuse') return `${key}: ${type}`;
  if (field.type.kind === 'any') return `${key}?: ${type}`;

  const choices = [type, ...(field.required ? [] : ['null']), 'undefined'];
  if (APPARENT_MEMBERS.has(field.jsonName)) {
    choices.push(`${module.rt('Inherited')}<${quote(field.jsonName)}>`);
  }
  return `${key}?: ${choices.join(' | ')}`;
}
