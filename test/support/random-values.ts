// Any value of a model's type, in the form that generated code reads: nothing left to fill in.
import fc from 'fast-check';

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
    case 'nullable':
      return fc.option(valuesOf(type.item, depth));
    case 'list':
      return fc.array(later(type.item, depth), size);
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
  const entries = fields.map(({ jsonName, type, whenAbsent }) => {
    const present = later(type, depth).map((value) => [[jsonName, value]]);
    if (whenAbsent !== 'stay') return present;
    return depth < MAX_DEPTH ? fc.oneof(present, fc.constant([])) : fc.constant([]);
  });
  return fc.tuple(...entries).map((all) => Object.fromEntries(all.flat()));
}
