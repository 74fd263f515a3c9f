// The function that checks and copies a value of one type, and runs its rules on the way.
import type { Composite, Field, Oneof, Struct } from '../../idl/model.js';
import { fallbackText } from './fields.js';
import type { Module } from './module.js';
import type { RuleEmitter } from './rules.js';
import { access, isInherited, literalKey, quote, writeList } from './syntax.js';
import { readCall } from './value-codecs.js';

export function writeReader(module: Module, rules: RuleEmitter, composite: Composite): void {
  const { out } = module;
  const { json, reader, key } = module.locals;
  const names = module.names.ofComposite(composite);
  const parameters = [
    `${json}: unknown`,
    `${reader}: ${module.rt('Reader')}`,
    `${key}?: ${module.rt('Key')}`,
  ];
  writeList(out, `export function ${names.read}(`, parameters, `): ${names.type} {`);
  out.indented(() => {
    out.line(`if (!${reader}.enter(${json}, ${key})) return ${json} as ${names.type};`);
    if (composite.kind === 'struct') readStruct(module, rules, composite);
    else readOneof(module, rules, composite);
  });
  out.line('}');
}

function readStruct(module: Module, rules: RuleEmitter, struct: Struct): void {
  const { reader, value } = module.locals;
  const empty = needsBareObject(struct.fields) ? `${module.rt('bareObject')}()` : '{}';
  module.out.line(`const ${value} = ${empty} as ${module.names.of(struct)};`);
  for (const field of struct.fields) readField(module, rules, field);
  writeStrictCheck(
    module,
    struct.fields.map((field) => field.jsonName),
  );
  module.out.line(`return ${reader}.leave(${value});`);
}

function readOneof(module: Module, rules: RuleEmitter, oneof: Oneof): void {
  const { out } = module;
  const { json, reader, value } = module.locals;
  out.block(`switch (${json}[${quote(oneof.tag)}]) {`, () => {
    for (const field of oneof.fields) {
      const name = quote(field.jsonName);
      out.block(`case ${name}: {`, () => {
        const tag = `{ ${literalKey(oneof.tag)}: ${name} }`;
        const start = needsBareObject([field]) ? `${module.rt('bareObject')}(${tag})` : tag;
        out.line(`const ${value} = ${start} as ${module.names.of(oneof)} & ${tag};`);
        readField(module, rules, field);
        writeStrictCheck(module, [oneof.tag, field.jsonName]);
        out.line(`return ${reader}.leave(${value});`);
      });
    }
  });
  const members = `[${oneof.fields.map((field) => quote(field.jsonName)).join(', ')}]`;
  const parameters = [json, reader, quote(oneof.tag), members];
  writeList(out, `return ${module.rt('readUnknownMember')}(`, parameters, ');');
}

function writeStrictCheck(module: Module, keys: readonly string[]): void {
  const { json, reader } = module.locals;
  const start = `if (${reader}.strict) ${reader}.refuseOthers(${json}, [`;
  writeList(module.out, start, keys.map(quote), ']);');
}

function needsBareObject(fields: readonly Field[]): boolean {
  return fields.some(
    ({ jsonName, whenAbsent }) =>
      jsonName === '__proto__' || (isInherited(jsonName) && whenAbsent === 'stay'),
  );
}

function readField(module: Module, rules: RuleEmitter, field: Field): void {
  const { out } = module;
  const { json, reader, value } = module.locals;
  const key = quote(field.jsonName);
  const source = isInherited(field.jsonName)
    ? `${module.rt('own')}(${json}, ${key})`
    : `${json}[${key}]`;
  const target = access(value, field.jsonName);

  if (field.whenAbsent !== 'stay') {
    const fallback = fallbackText(module, field, 'read');
    const filled = withFallback(module, source, fallback, field.required);
    const isAny = field.type.kind === 'any';
    const call = isAny
      ? `${module.rt('readRequiredAny')}(${filled}, ${reader}, ${key})`
      : readCall(module, field.type, filled, key);
    out.line(`${target} = ${call};`);
    writeChecks(module, rules, field, selfText(module, field, target));
    return;
  }

  const isPresent = `${source} != null${field.zeroIsAbsent ? ` && ${source} !== 0` : ''}`;
  const assignment = `${target} = ${readCall(module, field.type, source, key)};`;
  const runsWhenAbsent = field.rule?.runsWhenAbsent ?? false;
  out.block(`if (${isPresent}) {`, () => {
    out.line(assignment);
    if (!runsWhenAbsent) writeChecks(module, rules, field, selfText(module, field, target));
  });
  if (runsWhenAbsent) {
    writeChecks(module, rules, field, `(${target} ? ${selfText(module, field, target)} : 0)`);
  }
}

function withFallback(
  module: Module,
  source: string,
  fallback: string | undefined,
  refusesNull: boolean,
): string {
  if (fallback === undefined) return source;
  return refusesNull
    ? `${module.rt('orDefault')}(${source}, ${fallback})`
    : `${source} ?? ${fallback}`;
}

/** Rules see an enum as its number, however it travels. */
function selfText(module: Module, { type }: Field, target: string): string {
  const isName = type.kind === 'enum' && type.asString;
  return isName ? `${module.names.of(type.declaration)}[${target}]` : target;
}

function writeChecks(module: Module, rules: RuleEmitter, field: Field, self: string): void {
  if (!field.rule) return;
  const { out } = module;
  const { reader } = module.locals;
  const key = quote(field.jsonName);
  const { checks } = field.rule;
  out.block(`if (${reader}.checks(${key})) {`, () => {
    for (const [index, { expression, detail }] of checks.entries()) {
      out.line(`${index > 0 ? '} else ' : ''}if (${rules.failure(expression, self)}) {`);
      out.indented(() => out.line(`${reader}.refuse(${key}, ${quote(detail)});`));
    }
    out.line('}');
  });
}
