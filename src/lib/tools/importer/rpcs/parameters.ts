// Values that travel as text: parameters, the fields of a form, and the headers of a response.
import { isJsonType } from '../../idl/check/media-types.js';
import { hasKeys, type Parameter } from '../document/operations.js';
import { quoted } from '../findings.js';
import { isDeclaration, type Annotations, type Member, type TypeRef } from '../output/draft.js';
import { words } from '../output/names.js';
import { shapeOf } from '../schemas/objects.js';
import { formatOf, itemsOf, type Schema } from '../schemas/schema.js';
import { sizeOf } from '../schemas/values.js';
import { listOf } from '../types/collections.js';
import type { Context, Site, Use } from '../types/context.js';
import { fieldOf } from '../types/fields.js';
import { isStruct } from '../types/structs.js';
import { loseUnsupported } from '../types/unsupported.js';
import { checkParameterFlags } from './flags.js';
import { isBinary, isMediaType } from './media.js';

const STRING: Use = { type: 'string' };
const FILE_LIMITS = ['minLength', 'maxLength', 'pattern'];
const SEPARATED = new Map(
  Object.entries({
    form: 'comma',
    simple: 'comma',
    spaceDelimited: 'space',
    pipeDelimited: 'pipe',
  }),
);

interface Text {
  readonly use: Use;
  readonly annotations?: Annotations;
  /** Set for a list: whether a server accepts `name=`. */
  readonly takesEmpty?: boolean;
}

/** The parameter's `in` may also be `form`, `multipart` or `response`. */
export function textField(
  context: Context,
  parameter: Parameter,
  name: string,
  place: Annotations,
  site: Site,
): Member {
  const at = { ...site, name: site.name + words(parameter.name), property: parameter.name };
  const { use, annotations, takesEmpty } = convert(context, parameter, at);
  const { node, isRequired } = parameter;
  checkParameterFlags(context, parameter, takesEmpty ?? singleTakesEmpty(use, isRequired), site);
  const schema = context.schemas.of(parameter.schemas);
  return fieldOf(context, {
    node,
    name,
    schema,
    // Text has no way to say null.
    use: { ...use, isNullable: false },
    isRequired,
    annotations: { ...place, ...annotations },
  });
}

function isText(type: TypeRef | undefined): boolean {
  return isDeclaration(type) ? isText(type.base) : type === 'string' || type === 'bytes';
}

function hasEmptyValue({ type, accepts }: Use): boolean {
  return accepts?.('') ?? isText(type);
}

/** A server reads `name=` as the empty value of a string or bytes, and as absent for other types. */
function singleTakesEmpty(use: Use, isRequired: boolean): boolean {
  return hasEmptyValue(use) || (!isRequired && !isText(use.type));
}

function isScalar({ schemas }: Context, schema: Schema): boolean {
  const kinds = schemas.kindsOf(schema);
  return kinds.length > 0 && !kinds.includes('array') && !kinds.includes('object');
}

function asString(context: Context, { node }: Parameter, site: Site, what: string): Text {
  context.lose(
    site,
    node,
    `the IDL does not support ${what} here, so the value is imported as a string that the caller must format`,
  );
  return { use: STRING };
}

function convert(context: Context, parameter: Parameter, site: Site): Text {
  const { schemas } = context;
  const { style, mediaType } = parameter;
  const schema = schemas.of(parameter.schemas);
  const kinds = schemas.kindsOf(schema);
  const file = parameter.in === 'multipart' ? fileOf(context, parameter, schema, site) : undefined;
  if (file) return file;
  if (mediaType !== undefined && isJsonType(mediaType)) {
    return jsonOf(context, parameter, schema, site);
  }
  if (parameter.in === 'multipart' && mediaType !== undefined && mediaType !== 'text/plain') {
    context.lose(
      site,
      parameter.node,
      `this multipart field is sent without its media type ${quoted(mediaType)}`,
    );
  }
  if (style === 'label' || style === 'matrix') {
    return asString(context, parameter, site, `the style '${style}'`);
  }
  if (schema.key === '') return { use: STRING };
  if (isScalar(context, schema)) {
    return { use: scalarOf(context, parameter, schema, site, parameter.in !== 'response') };
  }

  const lists = schemas.leaves(schema)?.filter((leaf) => leaf.kinds.includes('array')) ?? [];
  const isBodyField = parameter.in === 'form' || parameter.in === 'multipart';
  const [list] = lists;
  if (list && !kinds.includes('object')) {
    if (kinds.length > 1 || lists.length > 1) {
      context.lose(
        site,
        parameter.node,
        'this value may be a list or another type, so it is imported as a list of strings',
      );
      return {
        use: { type: { container: 'list', item: 'string', isItemNullable: false } },
        annotations: { style: styleOf(parameter) },
        takesEmpty: true,
      };
    }
    return listText(context, parameter, list, site);
  }
  if (style === 'deepObject' && hasKeys(parameter)) {
    return bracketsOf(context, parameter, schemas.sole(schema), site);
  }
  if (isBodyField && style === undefined) return { use: context.use(schema, site) };
  return asString(context, parameter, site, 'objects');
}

function scalarOf(
  context: Context,
  parameter: Parameter,
  schema: Schema,
  site: Site,
  mayBeUnion: boolean,
): Use {
  if (parameter.in === 'path' && formatOf(schema) === 'byte') {
    return asString(context, parameter, site, 'base64').use;
  }
  const trial = { ...site, owner: { ...site.owner, uses: new Set<never>() } };
  const { type } = context.use(schema, trial);
  const isUnion = isDeclaration(type) && type.keyword === 'union';
  if (isUnion && !mayBeUnion) return asString(context, parameter, site, 'unions').use;
  return context.use(schema, site);
}

function jsonOf(context: Context, parameter: Parameter, schema: Schema, site: Site): Text {
  const kinds = context.schemas.kindsOf(schema);
  const isJsonText = kinds.join() === 'object' || schema.key === '' || context.document.isOwn;
  if (hasKeys(parameter) && isJsonText) return { use: context.use(schema, site) };
  if (hasKeys(parameter) && kinds.includes('array')) {
    context.lose(
      site,
      parameter.node,
      'this list is sent as JSON text, so it is imported as the type any',
    );
    return { use: { type: 'any' } };
  }
  const isSameAsText = isScalar(context, schema) && !kinds.includes('string');
  return isSameAsText
    ? { use: context.use(schema, site) }
    : asString(context, parameter, site, 'JSON text');
}

/** `undefined` if each item has a key of its own. */
function styleOf(parameter: Parameter): string | undefined {
  const { style = 'form', explode = style === 'form' } = parameter;
  if (hasKeys(parameter) && style === 'deepObject') return 'brackets';
  return hasKeys(parameter) && explode ? undefined : (SEPARATED.get(style) ?? 'comma');
}

function listText(context: Context, parameter: Parameter, schema: Schema, site: Site): Text {
  const { style: written = 'form', explode } = parameter;
  const style = styleOf(parameter);
  if (style === 'comma' && !SEPARATED.has(written)) {
    return asString(context, parameter, site, `the style ${quoted(written)}`);
  }
  if (parameter.in === 'cookie' && explode !== false) {
    context.lose(
      site,
      parameter.node,
      'the IDL does not support exploded cookies, so the items are joined by commas',
    );
  }
  if (style === 'brackets') {
    context.lose(
      site,
      parameter.node,
      'OpenAPI does not define deepObject for lists, so each item is sent as name[]=item',
    );
  }
  loseUnsupported(context, schema, site);
  let hasEmptyItem = false;
  const use = listOf(context, schema, site, (items, at) => {
    const item = itemOf(context, parameter, items, at);
    hasEmptyItem = hasEmptyValue(item);
    return { ...item, isNullable: false };
  });
  // `name=` is an empty list if the items are joined, and otherwise one empty item.
  const { min, max } = sizeOf(schema, 'Items');
  const isJoined = style !== undefined && style !== 'brackets';
  const takesEmpty = isJoined ? min === 0 : hasEmptyItem && min <= 1 && max >= 1;
  return { use, annotations: { style }, takesEmpty };
}

function itemOf(context: Context, parameter: Parameter, items: Schema, site: Site): Use {
  const isRepeated = styleOf(parameter) === undefined;
  const inner = items.nodes.find((node) => node.has('contentSchema'))?.get('contentSchema');
  if (inner && isRepeated && context.document.isOwn) {
    return context.use(context.schemas.of([inner]), site);
  }
  if (items.key === '') return STRING;
  if (isScalar(context, items)) return scalarOf(context, parameter, items, site, isRepeated);
  if (!isRepeated) {
    return asString(context, parameter, site, 'list items that are objects or lists').use;
  }
  if (parameter.in === 'query') {
    context.lose(
      site,
      parameter.node,
      'OpenAPI does not define how to send a list of objects or lists in a query, so each item is sent as JSON',
    );
  }
  return context.use(items, site);
}

function bracketsOf(context: Context, parameter: Parameter, schema: Schema, site: Site): Text {
  const { schemas } = context;
  const { properties, others } = shapeOf(schema);
  const hasExtra = isStruct(schema) && others.length > 0;
  if (schema.kinds.join() !== 'object' || schema.choices.length > 0 || hasExtra) {
    context.lose(
      site,
      parameter.node,
      'this deepObject is not a plain struct or map, so it is imported as a map of strings',
    );
    return {
      use: { type: { container: 'map', item: 'string', isItemNullable: false } },
      annotations: { style: 'brackets' },
    };
  }
  const values = isStruct(schema) ? [...properties.values()] : [others];
  if (!context.document.isOwn && !values.every((nodes) => isScalar(context, schemas.of(nodes)))) {
    context.lose(
      site,
      parameter.node,
      'OpenAPI does not define deepObject for nested values, so objects are sent as JSON and lists as repeated keys',
    );
  }
  return { use: context.use(schema, site), annotations: { style: 'brackets' } };
}

function fileOf(
  context: Context,
  parameter: Parameter,
  schema: Schema,
  site: Site,
): Text | undefined {
  const { schemas } = context;
  const leaves = schemas.leaves(schema) ?? [];
  const list = leaves.find(
    (leaf) => leaf.kinds.includes('array') && isBinary(context, schemas.of(itemsOf(leaf))),
  );
  if (!list && !leaves.some((leaf) => isBinary(context, leaf))) return undefined;
  if (leaves.length > 1) {
    context.lose(
      site,
      parameter.node,
      `this field may be a file or another type, and is imported as ${list ? 'a list of files' : 'a file'}`,
    );
  }
  const files = list
    ? [schemas.of(itemsOf(list))]
    : leaves.filter((leaf) => isBinary(context, leaf));
  for (const part of files.flatMap(({ parts }) => parts)) {
    for (const limit of FILE_LIMITS.flatMap((keyword) => part.get(keyword) ?? [])) {
      context.lose(site, limit, `'${limit.place.key}' is not checked on a file`);
    }
  }
  const file: Use = { type: 'file' };
  const use = list ? listOf(context, list, site, () => file) : file;
  const types = parameter.mediaType?.split(',').map((type) => type.trim()) ?? [];
  // Documents write application/octet-stream for a file of any type.
  const isLimited = types.every(isMediaType) && !types.includes('application/octet-stream');
  return { use, annotations: { media: (isLimited && types.join(', ')) || undefined } };
}
