// What the keywords of one schema object say, without those of the schemas that it refers to.
import type { Node } from '../document/node.js';

/** A `number` is one with a fraction. Null is kept apart from these. */
export type Kind = 'boolean' | 'integer' | 'number' | 'string' | 'array' | 'object';

export const KINDS: readonly Kind[] = ['boolean', 'integer', 'number', 'string', 'array', 'object'];

const KEYWORDS_OF_KINDS = {
  object:
    'properties additionalProperties minProperties maxProperties patternProperties propertyNames',
  array: 'items prefixItems minItems maxItems uniqueItems',
  string: 'minLength maxLength pattern',
  number: 'minimum maximum exclusiveMinimum exclusiveMaximum multipleOf',
};
const KIND_OF_KEYWORD = new Map(
  Object.entries(KEYWORDS_OF_KINDS).flatMap(([kind, keywords]) =>
    keywords.split(' ').map((keyword) => [keyword, kind] as const),
  ),
);

/** The IDL has nothing like these. */
export const UNSUPPORTED = [
  ...['if', 'dependencies', 'dependentRequired', 'dependentSchemas', 'contains'],
  ...['patternProperties', 'unevaluatedProperties', 'unevaluatedItems', '$dynamicRef'],
];

const ASSERTIONS = new Set([
  ...['type', 'enum', 'const', 'format', 'required', 'not', 'contentEncoding'],
  ...KIND_OF_KEYWORD.keys(),
  ...UNSUPPORTED,
]);

const KEYWORDS_OF_FORMS = {
  'a number':
    'minimum maximum multipleOf minLength maxLength minItems maxItems minProperties maxProperties',
  'a number or a boolean': 'exclusiveMinimum exclusiveMaximum',
  'a boolean': 'uniqueItems nullable x-nullable readOnly writeOnly',
  'a string': '$ref',
  'a string or a list': 'type',
  'a list': 'enum allOf anyOf oneOf prefixItems',
  'an object': 'properties',
};
const FORM_OF_KEYWORD = new Map(
  Object.entries(KEYWORDS_OF_FORMS).flatMap(([form, keywords]) =>
    keywords.split(' ').map((keyword) => [keyword, form] as const),
  ),
);

function formOf({ scalar, list, members }: Node): string {
  if (list) return 'a list';
  return members ? 'an object' : `a ${typeof scalar}`;
}

/** What cannot be read because it has the wrong form, such as `maxLength: "3"`, with the reasons. */
export function malformedIn(node: Node): [Node, string][] {
  if (!node.members) {
    const isSchema = node.scalar === null || typeof node.scalar === 'boolean';
    return isSchema ? [] : [[node, 'a schema must be an object, so this one is not checked']];
  }
  return [...node.members].flatMap(([keyword, value]): [Node, string][] => {
    const form = FORM_OF_KEYWORD.get(keyword);
    const isReadable = !form || value.scalar === null || form.includes(formOf(value));
    return isReadable ? [] : [[value, `'${keyword}' must be ${form}, so it is ignored`]];
  });
}

export function assertionsOf(node: Node): string[] {
  if (node.scalar === false) return ['not'];
  return [...(node.members?.keys() ?? [])].filter((key) => ASSERTIONS.has(key));
}

export function typesOf(node: Node): string[] {
  const type = node.get('type');
  // In YAML, the type null is often written without its quotes.
  return type
    ? (type.list ?? [type]).map((item) => item.asText ?? (item.scalar === null ? 'null' : ''))
    : [];
}

export function isKnownType(type: string): boolean {
  return type === 'null' || kindsOfType(type).length > 0;
}

function kindsOfType(type: string): Kind[] {
  if (type === 'number') return ['integer', 'number'];
  return KINDS.filter((kind) => kind === (type === 'file' ? 'string' : type));
}

/** The values that `enum` or `const` allows. */
export function valuesOf(node: Node): readonly Node[] | undefined {
  const constant = node.get('const');
  const values = constant ? [constant] : node.items('enum');
  return values.length > 0 ? values : undefined;
}

function kindOfValue({ scalar, list, members }: Node): Kind | undefined {
  if (list ?? members) return list ? 'array' : 'object';
  if (typeof scalar === 'number') return Number.isInteger(scalar) ? 'integer' : 'number';
  return scalar === null ? undefined : (typeof scalar as Kind);
}

/** Whether an `enum` has only values that its `type` forbids, as when YAML reads `1.0` as a number. */
export function hasForeignValues(node: Node): boolean {
  const allowed = typesOf(node).flatMap(kindsOfType);
  const kinds = (valuesOf(node) ?? []).flatMap((value) => kindOfValue(value) ?? []);
  return allowed.length > 0 && kinds.length > 0 && !kinds.some((kind) => allowed.includes(kind));
}

/** The kinds that the node allows, or `undefined` if it names none. */
export function statedKinds(node: Node): readonly Kind[] | undefined {
  if (node.scalar === false || node.get('not')?.members?.size === 0) return [];
  const types = typesOf(node);
  const typed =
    types.length > 0 && types.every(isKnownType) ? types.flatMap(kindsOfType) : undefined;
  const values = hasForeignValues(node) ? undefined : valuesOf(node)?.map(kindOfValue);
  return values ? (typed ?? KINDS).filter((kind) => values.includes(kind)) : typed;
}

/** The kinds that its other keywords are about. */
export function impliedKinds(node: Node): Kind[] {
  const types = assertionsOf(node).flatMap((keyword) => KIND_OF_KEYWORD.get(keyword) ?? []);
  // A list under `items` is no sign of an array: some documents use it for a choice.
  if (node.get('items')?.list) return [];
  if (node.get('required')?.list) types.push('object');
  if (/^(date|date-time|uuid|email|uri|byte)$/.test(node.text('format') ?? '')) {
    types.push('string');
  }
  return types.flatMap(kindsOfType);
}

/** Any other format only describes. */
export function hasCheckedFormat(node: Node): boolean {
  return /^(date|date-time|uuid|email|uri|byte|int32|int64)$/.test(node.text('format') ?? '');
}

export function isMarkedNullable(node: Node): boolean {
  return node.flag('nullable') ?? node.flag('x-nullable') ?? false;
}

/** `not: { type: 'null' }` */
export function onlyExcludesNull(node: Node): boolean {
  const not = node.get('not');
  return not?.members?.size === 1 && typesOf(not).join() === 'null';
}

export function ownKeywordsAllowNull(node: Node): boolean {
  if (node.scalar === false || node.get('not')?.members?.size === 0 || onlyExcludesNull(node)) {
    return false;
  }
  const types = typesOf(node);
  const isListed = valuesOf(node)?.some((value) => value.scalar === null) ?? true;
  return isListed && (types.length === 0 || types.includes('null'));
}
