// The TypeScript types of structs, oneofs and unions.
import type { Composite, Field, Rule, Union, UnionMember } from '../../idl/model.js';
import { typeOfComposite } from '../../idl/types.js';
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
  const rule = composite.kind === 'struct' && ruleNote(composite);
  if (side === 'read') writeDoc(out, composite.doc, rule);
  else writeDoc(out, `{@link ${names.type}} as you may send it.`);
  if (side === 'written' && module.project.isSameBothWays(typeOfComposite(composite))) {
    return out.line(`export type ${name} = ${names.type};`);
  }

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
    for (const [index, field] of composite.fields.entries()) {
      const member =
        composite.kind === 'union'
          ? unionMember(module, composite, index, side)
          : `{ ${composite.tag}: ${quote(field.jsonName)}; ${property(module, field, side)} }`;
      writeFieldDoc(module, field);
      out.line(`| ${member}${field === composite.fields.at(-1) ? ';' : ''}`);
    }
  });
}

function unionMember(module: Module, { tag, members }: Union, index: number, side: Side): string {
  const { field, tags } = members[index] as UnionMember;
  const type = typeText(module, field.type, side);
  return tag === undefined
    ? type
    : `({ ${memberKey(tag)}: ${tags.map(quote).join(' | ')} } & ${type})`;
}

export function ruleNote({ rule }: { rule: Rule | undefined }): string | undefined {
  return rule && `Rule: \`${rule.text}\``;
}

function writeFieldDoc(module: Module, field: Field): void {
  const extra = field.isExtra && 'On the wire, its entries stand beside the other fields.';
  writeDoc(module.out, field.doc, extra, ruleNote({ rule: field.ownRule }), deprecation(field));
}

function property(module: Module, field: Field, side: Side): string {
  const key = memberKey(field.jsonName);
  const isOrNull = field.isNullable && field.type.kind !== 'any';
  const type = typeText(module, field.type, side) + (isOrNull ? ' | null' : '');
  if (side === 'read') return `${key}${field.whenAbsent === 'stay' ? '?' : ''}: ${type}`;
  if (field.whenAbsent === 'refuse') return `${key}: ${type}`;
  if (field.type.kind === 'any') return `${key}?: ${type}`;

  const choices = [type, ...(field.required || isOrNull ? [] : ['null']), 'undefined'];
  if (APPARENT_MEMBERS.has(field.jsonName)) {
    choices.push(`${module.rt('Inherited')}<${quote(field.jsonName)}>`);
  }
  return `${key}?: ${choices.join(' | ')}`;
}
