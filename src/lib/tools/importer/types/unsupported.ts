// Reports the keywords of a schema that no conversion reads, and those that are read leniently.
import type { Node } from '../document/node.js';
import { quoted } from '../findings.js';
import {
  assertionsOf,
  hasCheckedFormat,
  hasForeignValues,
  isKnownType,
  isMarkedNullable,
  malformedIn,
  onlyExcludesNull,
  typesOf,
  UNSUPPORTED,
  valuesOf,
} from '../schemas/keywords.js';
import { formatOf, memberKinds, type Schema } from '../schemas/schema.js';
import type { Context, Site } from './context.js';
import { excludedBy } from './rules.js';

/** Reports a loss at the node, if there is one. */
type Lose = (node: Node | undefined, reason: string) => void;

/** `context.use` calls this itself. */
export function loseUnsupported(context: Context, schema: Schema, site: Site): void {
  const lose: Lose = (node, reason) => node && context.lose(site, node, reason);
  if (schema.isImplied) {
    const types = memberKinds(schema).join(' or ');
    lose(schema.parts[0], `this schema has no type, so it is imported as the type ${types}`);
  }
  for (const [node, reason] of schema.nodes.flatMap(malformedIn)) lose(node, reason);
  if (!site.isEmbedded) {
    lose(
      context.schemas.discriminatorOfParent(schema),
      'this discriminator has no oneOf or anyOf, so subtypes are read as the parent type and lose their own properties',
    );
  }
  for (const part of schema.parts) {
    loseKeywords(schema, part, lose);
    loseValues(schema, part, lose);
  }
}

function loseKeywords(schema: Schema, part: Node, lose: Lose): void {
  for (const keyword of assertionsOf(part).filter((each) => UNSUPPORTED.includes(each))) {
    const value = part.get(keyword);
    if (value?.scalar !== true) lose(value, `the keyword '${keyword}' is not checked`);
  }
  const not = part.get('not');
  const isScalar = !schema.kinds.includes('object') && !schema.kinds.includes('array');
  const isRead =
    onlyExcludesNull(part) || not?.members?.size === 0 || (isScalar && excludedBy(part));
  if (!isRead) lose(not, "the keyword 'not' is not checked");
  if (hasCheckedFormat(part) && part.text('format') !== formatOf(schema)) {
    lose(part.get('format'), 'this schema has several formats, and only the first is used');
  }
  const unknown = typesOf(part).find((type) => !isKnownType(type));
  if (unknown !== undefined) {
    lose(part.get('type'), `the type ${quoted(unknown)} is unknown, so it is not checked`);
  }
}

/** The losses of `enum` and `const`. */
function loseValues(schema: Schema, part: Node, lose: Lose): void {
  const values = valuesOf(part);
  if (!values) return;
  const constant = part.get('const');
  const list = part.get('enum') ?? constant;
  const isListed = ({ scalar }: Node): boolean => scalar === constant?.scalar;
  if (constant && part.has('enum') && !part.items('enum').some(isListed)) {
    lose(list, "the enum does not include the value of 'const', so the enum is ignored");
  }
  if (hasForeignValues(part)) {
    lose(list, "none of the allowed values has the schema's type, so they are not checked");
  } else if (values.some(({ scalar }) => scalar === undefined)) {
    lose(list, "objects and arrays in 'enum' or 'const' are not checked");
  }
  if (
    schema.isNullable &&
    isMarkedNullable(part) &&
    !values.some(({ scalar }) => scalar === null)
  ) {
    lose(
      list,
      'the enum does not include null, but null is accepted because the schema is nullable',
    );
  }
}
