import type { Composite, Enum, Type } from '../../idl/model.js';
import { leafOf, typeOfComposite } from '../../idl/types.js';
import { answerTypesOf } from '../../idl/analysis/reach.js';
import { writeDeclaration } from './declarations.js';
import { writeEnum, writeStringEnum, type EnumUse } from './enums.js';
import { writeError } from './errors.js';
import { Module } from './module.js';
import { writeNamedType } from './named-types.js';
import type { Project } from './project.js';
import { writeReader } from './readers.js';
import { RuleEmitter } from './rules.js';
import { memberKey, quote, writeDoc, writeList } from '../../emit/typescript-syntax.js';
import { typeText, valueText } from './type-text.js';
import { writeUnion } from './unions.js';
import { writeWriter } from './writers.js';

export function emitTypes(project: Project): string {
  const { api, names } = project;
  const module = new Module(project, 'types');
  const { out } = module;
  const rules = new RuleEmitter(module);

  module.reexport('DecodeError', 'EncodeError', 'type Issue');
  const types = [
    ...api.types.flatMap(({ fields }) => fields.map(({ type }) => type)),
    ...api.namedTypes.map(({ base }) => base),
    ...answerTypesOf(api),
  ];
  if (types.some((type) => leafOf(type).kind === 'file')) {
    module.reexport('type IncomingFile', 'type OutgoingFile');
  }
  out.gap();
  for (const constant of api.constants) {
    writeDoc(out, constant.doc);
    out.line(`export const ${names.of(constant)} = ${valueText(module, constant.value)};`);
  }

  const uses = enumUses(types);
  for (const declaration of api.enums) {
    out.gap();
    writeEnum(module, declaration, uses(declaration));
  }
  for (const declaration of api.stringEnums) {
    out.gap();
    writeStringEnum(module, declaration);
  }
  for (const named of api.namedTypes) {
    out.gap();
    writeNamedType(module, rules, named);
  }
  writeValidators(module);

  for (const composite of api.types) writeComposite(module, rules, composite);
  for (const error of api.errors) {
    out.gap();
    writeError(module, error);
  }
  out.gap();
  rules.writePatterns();
  return module.toString();
}

function writeComposite(module: Module, rules: RuleEmitter, composite: Composite): void {
  const { out, names } = module;
  // What the compiler has made up gets only the parts that generated code calls.
  const madeFor = composite.kind === 'struct' ? composite.madeFor : undefined;
  const isWritten = madeFor !== 'request';
  const writer = `export function ${names.ofComposite(composite).write}`;
  const steps = [
    () => writeDeclaration(module, composite, 'read'),
    isWritten && (() => writeDeclaration(module, composite, 'written')),
    !madeFor && (() => writeCodec(module, composite)),
    () =>
      composite.kind === 'union'
        ? writeUnion(module, composite)
        : writeReader(module, rules, composite),
    isWritten && composite.kind !== 'union' && (() => writeWriter(module, writer, composite)),
  ];
  for (const step of steps) {
    out.gap();
    if (step) step();
  }
}

function enumUses(types: readonly Type[]): (declaration: Enum) => EnumUse {
  const byNumber = new Set<Enum>();
  const byName = new Set<Enum>();
  for (const leaf of types.map(leafOf)) {
    if (leaf.kind === 'enum') (leaf.asString ? byName : byNumber).add(leaf.declaration);
  }
  return (declaration) => ({
    byNumber: byNumber.has(declaration),
    byName: byName.has(declaration),
  });
}

function writeValidators(module: Module): void {
  const { out } = module;
  const { validators } = module.project.api;
  if (validators.length === 0) return;
  out.gap();
  writeDoc(out, 'The custom validators that you supply. Each returns whether a value is valid.');
  out.block(`export interface ${module.names.validators} {`, () => {
    for (const { name, parameters } of validators) {
      const list = parameters.map(
        (type, index) => `value${index === 0 ? '' : index + 1}: ${typeText(module, type, 'read')}`,
      );
      out.line(`${memberKey(name)}: (${list.join(', ')}) => boolean;`);
    }
  });
}

/** The type of an object that has at least these custom validators. */
export function validatorsType(module: Module, needed: readonly string[]): string {
  const all = module.types(module.names.validators);
  return `${module.rt('Needs')}<${all}, ${needed.map(quote).join(' | ') || 'never'}>`;
}

function writeCodec(module: Module, composite: Composite): void {
  const { project } = module;
  const { type, input, read, write } = module.names.ofComposite(composite);
  const needed = [...project.validatorsOf(composite)].sort();
  const typeArguments = [type, input];
  const options: string[] = [];
  if (project.holdsBigint(typeOfComposite(composite))) options.push('exact: true');
  if (needed.length > 0) {
    typeArguments.push(`[validators: ${validatorsType(module, needed)}]`);
    options.push(`needs: [${needed.map(quote).join(', ')}]`);
  }

  const declared = `export const ${type}: ${module.rt('Codec')}<${typeArguments.join(', ')}>`;
  const parameters = [read, write, ...(options.length > 0 ? [`{ ${options.join(', ')} }`] : [])];
  writeList(module.out, `${declared} = /* @__PURE__ */ ${module.rt('codec')}(`, parameters, ');');
}
