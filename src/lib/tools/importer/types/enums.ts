import type { Member } from '../output/draft.js';
import { isIdentifier, memberName, Names, words } from '../output/names.js';
import { literal } from '../output/syntax.js';
import { hasCheckedFormat } from '../schemas/keywords.js';
import { noteOf, type Schema } from '../schemas/schema.js';
import { allowedValues } from '../schemas/values.js';
import { placeOf, type Context, type Site, type Use } from './context.js';

type Value = string | number | boolean;

interface Choice {
  readonly value: Value;
  readonly name?: string | undefined;
  readonly doc?: string | undefined;
}

/** An enum of the listed values that `base` accepts. Numbers without names are left to a rule. */
export function enumOf(context: Context, base: Use, schema: Schema, site: Site): Use | undefined {
  const choices = choicesOf(schema).filter(({ value }) => base.accepts?.(value));
  const isWorthIt = base.type === 'string' || choices.some(({ name }) => name !== undefined);
  return choices.length > 0 && isWorthIt ? declareEnum(context, choices, schema, site) : undefined;
}

/** One enum for a choice whose members each list strings, which is how values get descriptions. */
export function mergedEnumOf(
  context: Context,
  members: readonly Schema[],
  schema: Schema,
  site: Site,
): Use | undefined {
  const isPlain = (member: Schema): boolean =>
    member.kinds.join() === 'string' &&
    member.choices.length === 0 &&
    !!allowedValues(member) &&
    !member.parts.some(hasCheckedFormat) &&
    !member.parts.some((part) =>
      ['pattern', 'minLength', 'maxLength', 'not', 'if'].some((key) => part.has(key)),
    );
  if (!members.every(isPlain)) return undefined;
  const choices = members.flatMap((member) => {
    const own = choicesOf(member).filter(({ value }) => typeof value === 'string');
    const doc = own.length === 1 ? member.roots[0]?.text('description') : undefined;
    return own.map((choice) => ({ ...choice, doc: choice.doc ?? doc }));
  });
  const distinct = [...new Map(choices.map((choice) => [choice.value, choice])).values()];
  return distinct.length > 0 ? declareEnum(context, distinct, schema, site) : undefined;
}

function choicesOf(schema: Schema): Choice[] {
  const positions = new Map(
    noteOf(schema, 'enum')?.list?.map(({ scalar }, index) => [scalar, index]),
  );
  const names = (noteOf(schema, 'x-enum-varnames') ?? noteOf(schema, 'x-enumNames'))?.list;
  const docs = noteOf(schema, 'x-enum-descriptions')?.list;
  return (allowedValues(schema) ?? []).map((value) => {
    const index = positions.get(value) ?? -1;
    return { value, name: names?.[index]?.asText, doc: docs?.[index]?.asText };
  });
}

function declareEnum(
  context: Context,
  choices: readonly Choice[],
  schema: Schema,
  site: Site,
): Use {
  const values = new Set<unknown>(choices.map(({ value }) => value));
  const [only] = values.size === 1 && !context.schemas.namesake(schema) ? values : [];
  // A constant such as `type: text` is the same wherever it stands.
  const name =
    typeof only === 'string' && site.property ? `${only} ${words(site.property)}` : undefined;
  const shared =
    name === undefined
      ? schema
      : { ...schema, key: `constant ${JSON.stringify([only, site.property])}` };
  const type = context.declare(
    'enum',
    shared,
    { ...site, name: name ?? site.name },
    (declaration) => {
      const names = new Names();
      declaration.members = choices.map(({ value, name: given = '', doc }): Member => {
        const wanted =
          isIdentifier(given) && /^[A-Z]/.test(given) ? given : memberName(given || String(value));
        return {
          node: placeOf(schema, site),
          doc,
          name: names.take(wanted),
          value: literal(value),
        };
      });
    },
  );
  return { type, accepts: (value) => values.has(value) };
}
