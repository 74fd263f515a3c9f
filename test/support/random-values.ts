// Any value of a model's type, in the form that generated code reads: nothing left to fill in.
import fc from 'fast-check';
import { Identities } from '../../src/lib/wire/sets.js';

const MAX_DEPTH = 3;
const AWKWARD = [
  '',
  '__proto__',
  'constructor',
  '"\\/\b\n\u2028\0',
  '%2F%',
  'a&b=c+d;e',
  '🙂',
  '1e3',
  'null',
];

export const anyText = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.string(),
  fc.constantFrom(...AWKWARD),
);
/** JSON has no negative zero. */
const anyFloat = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
const anyJson = fc
  .jsonValue({ maxDepth: 2 })
  .map((value) => JSON.parse(JSON.stringify(value)) ?? 0);

const identityOf = (value) => new Identities().of(value);
const anyDate = fc.date({
  min: new Date('0000-01-01T00:00:00Z'),
  max: new Date('9999-12-31T23:59:59.999Z'),
  noInvalidDate: true,
});

export function valuesOf(type, depth = 0) {
  const size = { maxLength: depth < MAX_DEPTH ? 3 : 0 };
  switch (type.kind) {
    case 'bool':
      return fc.boolean();
    case 'int':
      return fc.bigInt(type.min, type.max).map(type.bigint ? BigInt : Number);
    case 'float':
      return anyFloat;
    case 'string':
      return anyText;
    case 'bytes':
      return fc.uint8Array();
    case 'any':
      return anyJson;
    case 'enum':
      return fc.constantFrom(
        ...type.declaration.members.map((member) => (type.asString ? member.name : member.value)),
      );
    case 'stringEnum':
      return fc.constantFrom(...type.declaration.members.map(({ text }) => text));
    case 'date':
      return anyDate.map((date) => date.toISOString().slice(0, 10));
    case 'datetime':
      return type.isText
        ? anyDate.map((date) => date.toISOString().replace('Z', '456-05:30'))
        : anyDate;
    case 'union': {
      const { members, tag } = type.declaration;
      const valuesOfMember = ({ field, tags }) => {
        const values = later(field.type, depth);
        if (tag === undefined) return values;
        return fc
          .tuple(values, fc.constantFrom(...tags))
          .map(([value, text]) => ({ ...value, [tag]: text }));
      };
      return fc.oneof(...members.map(valuesOfMember));
    }
    case 'nullable':
      return fc.option(valuesOf(type.item, depth));
    case 'list':
      return type.isSet
        ? fc.uniqueArray(later(type.item, depth), { ...size, selector: identityOf })
        : fc.array(later(type.item, depth), size);
    case 'map': {
      const keys = type.key === 'int' ? fc.maxSafeInteger().map(String) : anyText;
      return fc.array(fc.tuple(keys, later(type.item, depth)), size).map(Object.fromEntries);
    }
    case 'struct':
      return objects(type.declaration.fields, depth);
    case 'oneof': {
      const { fields, tag } = type.declaration;
      const tagged = (field) =>
        objects([field], depth).map((member) => ({ [tag]: field.jsonName, ...member }));
      return fc.oneof(...fields.map(tagged));
    }
  }
}

/** Built only when it is drawn from, since a type may hold itself. */
function later(type, depth) {
  return fc.constant(type).chain(() => valuesOf(type, depth + 1));
}

function objects(fields, depth) {
  const entries = fields.map(({ jsonName, type, whenAbsent, isNullable, isExtra }) => {
    let values = later(type, depth);
    if (isNullable) values = depth < MAX_DEPTH ? fc.option(values, { freq: 3 }) : fc.constant(null);
    if (isExtra) {
      values = values.filter((map) => !fields.some((field) => Object.hasOwn(map, field.jsonName)));
    }
    const present = values.map((value) => [[jsonName, value]]);
    if (whenAbsent !== 'stay') return present;
    return depth < MAX_DEPTH ? fc.oneof(present, fc.constant([])) : fc.constant([]);
  });
  return fc.tuple(...entries).map((all) => Object.fromEntries(all.flat()));
}
