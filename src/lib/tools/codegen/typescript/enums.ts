import type { Enum, StringEnum } from '../../idl/model.js';
import type { Module } from './module.js';
import { access, deprecation, literalKey, quote, writeDoc } from '../../emit/typescript-syntax.js';
import type { RuntimeName } from './runtime-names.js';

/** How an enum travels somewhere in the project. It gets a reader for each way. */
export interface EnumUse {
  readonly byNumber: boolean;
  readonly byName: boolean;
}

function writeMembers(module: Module, declaration: Enum | StringEnum): void {
  const { out } = module;
  writeDoc(out, declaration.doc);
  out.block(
    `export const ${module.names.of(declaration)} = {`,
    () => {
      for (const member of declaration.members) {
        writeDoc(out, member.doc, member.description, deprecation(member));
        out.line(
          `${literalKey(member.name)}: ${'text' in member ? quote(member.text) : member.value},`,
        );
      }
    },
    '} as const;',
  );
}

export function writeStringEnum(module: Module, declaration: StringEnum): void {
  const { out } = module;
  const { type, read } = module.names.ofEnum(declaration);
  writeMembers(module, declaration);
  out.line(`export type ${type} = (typeof ${type})[keyof typeof ${type}];`);
  const reader = `/* @__PURE__ */ ${module.rt('textEnumReader')}(${type})`;
  out.line(`export const ${read}: ${module.rt('Read')}<${type}> = ${reader};`);
  writeMessages(module, declaration);
}

export function writeEnum(module: Module, declaration: Enum, use: EnumUse): void {
  const { out } = module;
  const { type, nameType, read, readName } = module.names.ofEnum(declaration);
  writeMembers(module, declaration);
  out.line(`export type ${nameType} = keyof typeof ${type};`);
  out.line(`export type ${type} = (typeof ${type})[${nameType}];`);

  function writeReader(name: string, result: string, factory: RuntimeName): void {
    const reader = `/* @__PURE__ */ ${module.rt(factory)}(${type})`;
    out.line(`export const ${name}: ${module.rt('Read')}<${result}> = ${reader};`);
  }
  if (use.byNumber) writeReader(read, type, 'enumReader');
  if (use.byName) writeReader(readName, nameType, 'enumNameReader');
  writeMessages(module, declaration);
}

function writeMessages(module: Module, declaration: Enum | StringEnum): void {
  const { out } = module;
  const { type, messages } = module.names.ofEnum(declaration);
  if (declaration.members.every((member) => member.description === undefined)) return;
  out.gap();
  writeDoc(out, `The \`errmsg\` or \`desc\` of each {@link ${type}}, or else its name.`);
  out.block(
    `export const ${messages}: { readonly [member in ${type}]: string } = {`,
    () => {
      for (const { name, description } of declaration.members) {
        out.line(`[${access(type, name)}]: ${quote(description ?? name)},`);
      }
    },
    '};',
  );
}
