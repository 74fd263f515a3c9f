// The function that checks and copies a value of one type, and runs its rules on the way.
import { SIZES } from '../../../wire/expansion.js';
import type { Composite, Field, Oneof, Struct } from '../../idl/model.js';
import { fallbackText } from './fields.js';
import type { Module } from './module.js';
import { NameScope } from '../../emit/typescript-names.js';
import type { RuleEmitter } from './rules.js';
import { access, isInherited, literalKey, quote, writeList } from '../../emit/typescript-syntax.js';
import { readCall } from './value-codecs.js';

const ROOM_IN_EMPTY_OBJECT = 4;
/** V8 stores an object with many more as a hash table. */
const MOST_FAST_FIELDS = 100;
/** The field's slot, and its share of the text if a handler sends the value back. */
const BYTES_PER_FIELD = 16;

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
    const size = sizeOf(composite);
    const entry = [json, key, ...(size > SIZES.object ? [size] : [])].join(', ');
    out.line(`if (!${reader}.enter(${entry})) return ${json} as ${names.type};`);
    if (composite.kind === 'struct') readStruct(module, rules, composite);
    else readOneof(module, rules, composite);
  });
  out.line('}');
}

/** About how many bytes a value takes that the input gave no field of. */
function sizeOf({ kind, fields }: Composite): number {
  const filled = kind === 'struct' ? fields.filter(({ whenAbsent }) => whenAbsent !== 'stay') : [];
  const isHashTable = filled.length > MOST_FAST_FIELDS || needsBareObject(fields);
  if (isHashTable) return SIZES.sparseMap + SIZES.map * filled.length;
  return SIZES.object + BYTES_PER_FIELD * Math.max(0, filled.length - ROOM_IN_EMPTY_OBJECT);
}

function readStruct(module: Module, rules: RuleEmitter, struct: Struct): void {
  const { reader, value } = module.locals;
  const leading = leadingFields(struct);
  // No name from the IDL has a `$`, and a derived one only ends in it.
  const variables = new NameScope([]);
  const properties = leading.map((field) => {
    const variable = variables.take(`$${field.name}`);
    readPresent(module, rules, field, `const ${variable}`, variable);
    return `${literalKey(field.jsonName)}: ${variable}`;
  });
  const type = module.names.of(struct);
  if (properties.length > 0) {
    writeList(module.out, `const ${value} = { `, properties, ` } as ${type};`);
  } else {
    const empty = needsBareObject(struct.fields) ? `${module.rt('bareObject')}()` : '{}';
    module.out.line(`const ${value} = ${empty} as ${type};`);
  }
  for (const field of struct.fields.slice(leading.length)) readField(module, rules, field);
  writeStrictCheck(
    module,
    struct.fields.map((field) => field.jsonName),
  );
  module.out.line(`return ${reader}.leave(${value});`);
}

/**
 * The fields before the first that may stay absent, where they are more than `{}` has room for.
 * They go into one literal, since an object that outgrows its room is copied again and again.
 */
function leadingFields({ fields }: Struct): readonly Field[] {
  const end = fields.findIndex(({ whenAbsent }) => whenAbsent === 'stay');
  const leading = end === -1 ? fields : fields.slice(0, end);
  return leading.length > ROOM_IN_EMPTY_OBJECT && !needsBareObject(fields) ? leading : [];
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

function sourceOf(module: Module, { jsonName }: Field): string {
  const { json } = module.locals;
  const key = quote(jsonName);
  return isInherited(jsonName) ? `${module.rt('own')}(${json}, ${key})` : `${json}[${key}]`;
}

/** Reads a field that always has a value. `assignee` stands before the `=`, and `target` names it later. */
function readPresent(
  module: Module,
  rules: RuleEmitter,
  field: Field,
  assignee: string,
  target: string,
): void {
  const key = quote(field.jsonName);
  const fallback = fallbackText(module, field, 'read');
  const filled = withFallback(module, sourceOf(module, field), fallback, field.required);
  const call =
    field.type.kind === 'any'
      ? `${module.rt('readRequiredAny')}(${filled}, ${module.locals.reader}, ${key})`
      : readCall(module, field.type, withinLimit(module, field, filled), key);
  module.out.line(`${assignee} = ${call};`);
  writeChecks(module, rules, field, selfText(module, field, target));
}

function readField(module: Module, rules: RuleEmitter, field: Field): void {
  const { out } = module;
  const target = access(module.locals.value, field.jsonName);
  if (field.whenAbsent !== 'stay') return readPresent(module, rules, field, target, target);

  const key = quote(field.jsonName);
  const source = sourceOf(module, field);
  const isPresent = `${source} != null${field.zeroIsAbsent ? ` && ${source} !== 0` : ''}`;
  const assignment = `${target} = ${readCall(module, field.type, withinLimit(module, field, source), key)};`;
  const runsWhenAbsent = field.rule?.runsWhenAbsent ?? false;
  out.block(`if (${isPresent}) {`, () => {
    out.line(assignment);
    if (!runsWhenAbsent) writeChecks(module, rules, field, selfText(module, field, target));
  });
  if (runsWhenAbsent) {
    writeChecks(module, rules, field, `(${target} ? ${selfText(module, field, target)} : 0)`);
  }
}

function withinLimit(module: Module, { rule }: Field, source: string): string {
  if (!rule?.sizeLimit) return source;
  const { max, detail } = rule.sizeLimit;
  return `${module.locals.reader}.atMost(${source}, ${max}, ${quote(detail)})`;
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
