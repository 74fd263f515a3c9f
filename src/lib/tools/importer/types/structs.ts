// Objects with properties.
import type { Node } from '../document/node.js';
import { quoted } from '../findings.js';
import type { Declaration, Member } from '../output/draft.js';
import { fieldName, Names, words } from '../output/names.js';
import { isHidden, shapeOf, type ObjectShape } from '../schemas/objects.js';
import type { Schema } from '../schemas/schema.js';
import { sizeOf } from '../schemas/values.js';
import { keyLimitsOf, mapOf } from './collections.js';
import { placeOf, type Context, type Site, type Use } from './context.js';
import { fieldOf, isWritableKey } from './fields.js';

/** With more, a chain of embeddings could pass the compiler's limit. */
const MOST_NODES_TO_EMBED = 90;

export interface Property {
  readonly key: string;
  readonly node: Node;
  readonly schema: Schema;
  readonly isRequired: boolean;
}

/** Any other object is a map. */
export function isStruct(schema: Schema): boolean {
  const { properties, required, closer } = shapeOf(schema);
  return properties.size > 0 || required.size > 0 || closer !== undefined;
}

export function structOf(context: Context, schema: Schema, site: Site): Use {
  return {
    type: context.declare('type', schema, site, (struct, inside) =>
      fill(context, struct, schema, inside),
    ),
  };
}

/** The properties that travel on the site's side. What a struct cannot check is noted as lost. */
export function propertiesOf(context: Context, schema: Schema, site: Site): Property[] {
  const shape = shapeOf(schema);
  const all = new Map(shape.properties);
  for (const [key, item] of shape.required) {
    if (all.has(key)) continue;
    if (shape.properties.size === 0 || shape.others.length > 0) all.set(key, shape.others);
    else {
      context.lose(
        site,
        item,
        `'required' lists ${quoted(key)}, which is not a property, so it is not checked`,
      );
    }
  }
  loseObjectLimits(context, schema, site);

  return [...all].flatMap(([key, nodes]): Property[] => {
    const node = nodes[0] ?? shape.required.get(key) ?? placeOf(schema, site);
    const property = context.schemas.of(nodes);
    if (!isWritableKey(key)) {
      context.lose(
        site,
        node,
        `the IDL does not allow ${quoted(key)} as a JSON key, so the property is left out`,
      );
      return [];
    }
    if (node.looseFlag('required')) {
      context.findings.warn(
        node,
        "'required: true' has no effect on a property; add its name to the object's 'required' list",
      );
    }
    const isOff = isHidden(property, site.side);
    // Without the field, the property would count as another one, which may not be allowed.
    if (isOff && !(site.side === 'request' && (shape.closer ?? shape.others[0]))) return [];
    return [{ key, node, schema: property, isRequired: shape.required.has(key) && !isOff }];
  });
}

function loseObjectLimits(context: Context, schema: Schema, site: Site): void {
  const { falseCloser, closer, properties, required } = shapeOf(schema);
  if (falseCloser) {
    context.lose(
      site,
      falseCloser,
      "'additionalProperties: false' would forbid the properties that allOf adds, so it is not checked",
    );
  }
  for (const part of schema.parts) {
    const list = part.get('required');
    // `required: true` is about the object itself, as a property or a parameter.
    if (!list || list.list || list.scalar === null || part.looseFlag('required') !== undefined) {
      continue;
    }
    context.lose(site, list, "'required' must be a list of property names, so it is ignored");
  }
  const { min, max } = sizeOf(schema, 'Properties');
  if (min > required.size || max < (closer ? properties.size : Infinity)) {
    context.lose(
      site,
      placeOf(schema, site),
      "'minProperties' and 'maxProperties' are not checked on an object that declares properties",
    );
  }
  for (const keys of keyLimitsOf(context, schema)) {
    context.lose(
      site,
      keys,
      "'propertyNames' is not checked on an object that declares properties",
    );
  }
}

export function fieldFor(
  context: Context,
  { key, ...property }: Property,
  names: Names,
  site: Site,
): Member {
  const name = names.take(fieldName(key));
  const use = context.use(property.schema, {
    ...site,
    name: site.name + words(key),
    property: key,
  });
  return fieldOf(context, {
    ...property,
    name,
    use,
    annotations: { json: name === key ? undefined : key },
  });
}

function fill(context: Context, struct: Declaration, schema: Schema, site: Site): void {
  const shape = shapeOf(schema);
  const properties = propertiesOf(context, schema, site);
  const bases = basesOf(context, schema);
  const inherited = new Set(bases.flatMap((base) => [...shapeOf(base).properties.keys()]));
  const names = new Names([...inherited].map(fieldName));
  struct.members = [
    ...bases.map((base) => ({
      node: placeOf(base, site),
      type: context.use(base, { ...site, isEmbedded: true }).type,
    })),
    ...properties
      .filter(({ key }) => !inherited.has(key))
      .map((property) => fieldFor(context, property, names, site)),
  ];

  const hasAllKeys = [...shape.properties.keys()].every(isWritableKey);
  if (shape.closer) {
    struct.annotations = { closed: hasAllKeys || undefined };
  } else if (shape.others[0] && hasAllKeys) {
    const { type } = mapOf(context, schema, site);
    struct.members.push({
      node: shape.others[0],
      type,
      name: names.take('extra', 'otherProperties'),
      annotations: { extra: true },
    });
  }
}

/** The named schemas in `allOf` that can be embedded, since nothing else changes their properties. */
function basesOf({ schemas }: Context, schema: Schema): Schema[] {
  const whole = shapeOf(schema);
  if (schema.nodes.length > MOST_NODES_TO_EMBED || whole.closer) return [];
  const bases: Schema[] = [];
  const taken = new Set<string>();
  for (const node of schema.nodes.filter((each) => schemas.nameOf(each) !== undefined)) {
    const base = schemas.of([node]);
    const isPlainObject =
      base.kinds.join() === 'object' && base.choices.length === 0 && !base.isImplied;
    if (base.key === schema.key || !isPlainObject || !isKeptIn(whole, shapeOf(base))) continue;
    const names = [...shapeOf(base).properties.keys()].map((key) => fieldName(key).toLowerCase());
    if (names.some((name) => taken.has(name))) continue;
    for (const name of names) taken.add(name);
    bases.push(base);
  }
  return bases;
}

function isKeptIn(whole: ObjectShape, base: ObjectShape): boolean {
  const { properties, required, others, closer } = base;
  if (properties.size === 0 || others.length > 0 || closer) return false;
  const isUnchanged = ([key, nodes]: [string, readonly Node[]]): boolean =>
    whole.properties.get(key)?.length === nodes.length &&
    whole.required.has(key) === required.has(key);
  return (
    [...properties].every(isUnchanged) && [...required.keys()].every((key) => properties.has(key))
  );
}
