// How a list or an object is spelt under one name, in OpenAPI's terms.
import type { Parameter } from '../../idl/model.js';
import type { JsonObject } from './json.js';

const JOINED = {
  ',': { style: 'form', by: 'commas' },
  ' ': { style: 'spaceDelimited', by: 'spaces' },
  '|': { style: 'pipeDelimited', by: '`|`' },
};

/** OpenAPI has no style for `name[]=item`, so the brackets are part of the name. */
export function nameOf({ name, encoding, in: source }: Parameter): string {
  const hasKeys = source === 'query' || source === 'body';
  return hasKeys && encoding.hasBrackets && encoding.isList ? `${name}[]` : name;
}

/** `style` and `explode`, where OpenAPI's defaults do not hold. */
export function styleOf(parameter: Parameter): JsonObject | undefined {
  const { encoding, entries, in: source } = parameter;
  if (encoding.hasBrackets && entries) return { style: 'deepObject', explode: true };
  if (!encoding.separator || source === 'path' || source === 'header') return undefined;
  return joinedText(parameter)
    ? undefined
    : { style: JOINED[encoding.separator].style, explode: false };
}

/** Outside a query or a form OpenAPI joins only by commas, so any other list is described as text. */
export function joinedText({ encoding: { separator }, in: source }: Parameter): string | undefined {
  if (!separator || separator === ',' || source === 'query' || source === 'body') return undefined;
  return `A list, joined by ${JOINED[separator].by}.`;
}
