// Lists, sets and maps.
import type { Node } from '../document/node.js';
import { itemName } from '../output/names.js';
import { patternLiteral } from '../output/syntax.js';
import { assertionsOf } from '../schemas/keywords.js';
import { shapeOf } from '../schemas/objects.js';
import { formatOf, itemsOf, type Schema } from '../schemas/schema.js';
import { allowedValues, sizeOf, type Size } from '../schemas/values.js';
import type { Context, Site, Use } from './context.js';
import { patternCheck, ruleOf, sizeChecks } from './rules.js';

const KEY_KEYWORDS = ['type', 'enum', 'const', 'pattern', 'minLength', 'maxLength'];

function inside(site: Site, name: string): Site {
  return { owner: site.owner, side: site.side, name, depth: (site.depth ?? 0) + 1 };
}

/** `useItem` replaces the usual conversion of the items. */
export function listOf(
  context: Context,
  schema: Schema,
  site: Site,
  useItem = (items: Schema, at: Site): Use => context.use(items, at),
): Use {
  const { items, size } = itemsAndSize(context, schema, site);
  const itemSite = inside(site, itemName(site.name));
  const item = useItem(items, itemSite);
  const unique = schema.parts.find((part) => part.flag('uniqueItems'))?.get('uniqueItems');
  const isSet = unique !== undefined && isComparedAsWritten(context, items);
  if (unique && !isSet) {
    context.lose(
      site,
      unique,
      "'uniqueItems' is not checked on objects, arrays or date-times, because different items could be equal after decoding",
    );
  }
  return {
    type: {
      container: isSet ? 'set' : 'list',
      item: context.plain(item, itemSite),
      isItemNullable: item.isNullable ?? false,
    },
    annotations: { validate: ruleOf(context, sizeChecks(size), schema, site) },
    empty: size.min === 0 ? '[]' : undefined,
  };
}

/** A tuple is a list only if all its positions are alike. */
function itemsAndSize(context: Context, schema: Schema, site: Site): { items: Schema; size: Size } {
  const size = sizeOf(schema, 'Items');
  const [holder, ...otherHolders] = schema.parts.filter(
    (part) => part.get('prefixItems')?.list ?? part.get('items')?.list,
  );
  const tuple = holder?.get('prefixItems') ?? holder?.get('items');
  if (!holder || !tuple?.list) return { items: context.schemas.of(itemsOf(schema)), size };

  for (const other of otherHolders) {
    context.lose(site, other, 'this schema combines several tuples, and only the first is used');
  }
  const rest = holder.get(holder.has('prefixItems') ? 'items' : 'additionalItems');
  const max = rest?.scalar === false ? Math.min(size.max, tuple.list.length) : size.max;
  const textOf = (node: Node): string => JSON.stringify(node.plain);
  const isUniform = new Set(tuple.list.map(textOf)).size === 1 && max <= tuple.list.length;
  if (!isUniform) {
    context.lose(
      site,
      tuple,
      'the IDL does not support tuples, so this one is imported as a list of any',
    );
  }
  const others = itemsOf(schema).filter((node) => node !== rest);
  return {
    items: context.schemas.of(isUniform ? [...tuple.list.slice(0, 1), ...others] : []),
    size: { ...size, max },
  };
}

/** Reading drops an object's unknown keys, and a time's offset. */
function isComparedAsWritten({ schemas }: Context, items: Schema): boolean {
  const isScalar = (leaf: Schema): boolean =>
    !leaf.kinds.includes('object') &&
    !leaf.kinds.includes('array') &&
    formatOf(leaf) !== 'date-time';
  return items.key === '' || (schemas.leaves(items)?.every(isScalar) ?? false);
}

/** The map of an object's properties that have no name in its schema. */
export function mapOf(context: Context, schema: Schema, site: Site): Use {
  const itemSite = inside(site, `${site.name}Value`);
  const item = context.use(context.schemas.of(shapeOf(schema).others), itemSite);
  return {
    type: {
      container: 'map',
      item: context.plain(item, itemSite),
      isItemNullable: item.isNullable ?? false,
    },
  };
}

export function wholeMapOf(context: Context, schema: Schema, site: Site): Use {
  const size = sizeOf(schema, 'Properties');
  const checks = [...sizeChecks(size), ...keyChecks(context, schema, site)];
  return {
    ...mapOf(context, schema, site),
    annotations: { validate: ruleOf(context, checks, schema, site) },
    empty: size.min === 0 ? '{}' : undefined,
  };
}

/** The schemas of `propertyNames` that limit anything. */
export function keyLimitsOf({ schemas }: Context, { parts }: Schema): Node[] {
  return parts
    .flatMap((part) => part.get('propertyNames') ?? [])
    .filter((node) => {
      const keys = schemas.of([node]);
      return (
        keys.choices.length > 0 ||
        keys.parts.flatMap(assertionsOf).some((keyword) => keyword !== 'type')
      );
    });
}

function keyChecks(context: Context, schema: Schema, site: Site): { text: string }[] {
  return keyLimitsOf(context, schema).flatMap((node) => {
    const keys = context.schemas.of([node]);
    const isKnown =
      keys.choices.length === 0 &&
      keys.parts.flatMap(assertionsOf).every((keyword) => KEY_KEYWORDS.includes(keyword));
    if (!isKnown) {
      return (
        context.lose(
          site,
          node,
          "'propertyNames' is not checked, because it uses more than a pattern, a length or an enum",
        ) ?? []
      );
    }
    const { min, max } = sizeOf(keys, 'Length');
    const listed = allowedValues(keys)?.map((key) =>
      String(key).replace(/[$()*+./?[\\\]^{|}]/g, '\\$&'),
    );
    const written = keys.parts
      .flatMap((part) => part.get('pattern') ?? [])
      .filter((pattern) => patternCheck(context, pattern, site));
    const patterns = [
      ...(min > 0 || max < Infinity ? [`^[\\s\\S]{${min},${max < Infinity ? max : ''}}$`] : []),
      ...(listed ? [`^(?:${listed.join('|')})$`] : []),
      ...written.map(({ asText }) => asText ?? ''),
    ];
    return patterns.map((pattern) => ({ text: `keysMatch($, ${patternLiteral(pattern)})` }));
  });
}
