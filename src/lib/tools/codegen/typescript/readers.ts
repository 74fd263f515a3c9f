// The function that checks and copies a value of one type, and runs its rules on the way.
import { SIZES } from '../../../wire/expansion.js';
import type { Composite, Field, NamedType, Oneof, Struct } from '../../idl/model.js';
import { readExtra, readField, readPresent } from './field-readers.js';
import type { Module } from './module.js';
import { NameScope } from '../../emit/typescript-names.js';
import type { RuleEmitter } from './rules.js';
import { access, isInherited, literalKey, quote, writeList } from '../../emit/typescript-syntax.js';

const ROOM_IN_EMPTY_OBJECT = 4;
/** V8 stores an object with many more as a hash table. */
const MOST_FAST_FIELDS = 100;
/** The field's slot, and its share of the text if a handler sends the value back. */
const BYTES_PER_FIELD = 16;

/** Writes the function that reads a type, with `body` as its statements. */
export function writeReadFunction(
  module: Module,
  declaration: Composite | NamedType,
  body: () => void,
): void {
  const { out } = module;
  const { json, reader, key } = module.locals;
  const names = module.names.ofComposite(declaration);
  const parameters = [
    `${json}: unknown`,
    `${reader}: ${module.rt('Reader')}`,
    `${key}?: ${module.rt('Key')}`,
  ];
  writeList(out, `export function ${names.read}(`, parameters, `): ${names.type} {`);
  out.indented(body);
  out.line('}');
}

export function writeReader(module: Module, rules: RuleEmitter, composite: Struct | Oneof): void {
  const { json, reader, key } = module.locals;
  const size = sizeOf(composite);
  const entry = [json, key, ...(size > SIZES.object ? [size] : [])].join(', ');
  writeReadFunction(module, composite, () => {
    module.out.line(
      `if (!${reader}.enter(${entry})) return ${json} as ${module.names.of(composite)};`,
    );
    if (composite.kind === 'struct') readStruct(module, rules, composite);
    else readOneof(module, rules, composite);
  });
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
  for (const field of struct.fields.slice(leading.length)) {
    if (!field.isExtra) readField(module, rules, field);
  }
  const extra = struct.fields.find(({ isExtra }) => isExtra);
  if (extra) readExtra(module, struct, extra);
  else {
    writeStrictCheck(
      module,
      struct.fields.map((field) => field.jsonName),
      struct.isClosed,
    );
  }
  if (!struct.rule && !extra?.rule) return module.out.line(`return ${reader}.leave(${value});`);

  // These rules are about the struct as a whole, so their issues point at it.
  const { key } = module.locals;
  module.out.line(`${reader}.leave(${value});`);
  if (extra?.rule) rules.writeChecks(extra.rule.checks, access(value, extra.jsonName), key);
  if (struct.rule) rules.writeChecks(struct.rule.checks, value, key);
  module.out.line(`return ${value};`);
}

/**
 * The fields before the first that may stay absent, where they are more than `{}` has room for.
 * They go into one literal, since an object that outgrows its room is copied again and again.
 */
function leadingFields({ fields }: Struct): readonly Field[] {
  const end = fields.findIndex(
    (field) => field.whenAbsent === 'stay' || field.isNullable || field.isExtra,
  );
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

function writeStrictCheck(module: Module, keys: readonly string[], isClosed = false): void {
  const { json, reader } = module.locals;
  const start = `if (${reader}.strict${isClosed ? ` || ${reader}.refusesMore` : ''}) ${reader}.refuseOthers(${json}, [`;
  writeList(module.out, start, keys.map(quote), ']);');
}

function needsBareObject(fields: readonly Field[]): boolean {
  return fields.some(
    ({ jsonName, whenAbsent }) =>
      jsonName === '__proto__' || (isInherited(jsonName) && whenAbsent === 'stay'),
  );
}
