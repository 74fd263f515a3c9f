// The limits that a schema puts on a number, a length or a choice of values.
import type { Node, Scalar } from '../document/node.js';
import { hasForeignValues, valuesOf } from './keywords.js';
import { numbersOf, type Schema } from './schema.js';

export interface Bound {
  readonly value: number;
  readonly isExclusive: boolean;
}

/** The scalars that every `enum` and `const` of the schema lists, without null. */
export function allowedValues({ parts }: Schema): Exclude<Scalar, null>[] | undefined {
  const [first, ...rest] = parts
    .filter((part) => !hasForeignValues(part))
    .map((part) => valuesOf(part)?.map(({ scalar }) => scalar))
    .filter((values) => values !== undefined)
    .map((values) => new Set(values));
  return (
    first &&
    [...first]
      .filter((value) => value != null)
      .filter((value) => rest.every((other) => other.has(value)))
  );
}

/** The tightest bound on one side. Before OpenAPI 3.1, the exclusive keyword is a flag. */
export function boundOf({ parts }: Schema, side: 'minimum' | 'maximum'): Bound | undefined {
  const exclusive = side === 'minimum' ? 'exclusiveMinimum' : 'exclusiveMaximum';
  const boundsOf = (part: Node): { value: number | undefined; isExclusive: boolean }[] => [
    { value: part.number(side), isExclusive: part.flag(exclusive) ?? false },
    { value: part.number(exclusive), isExclusive: true },
  ];
  const sign = side === 'minimum' ? -1 : 1;
  return parts
    .flatMap(boundsOf)
    .filter((bound): bound is Bound => bound.value !== undefined)
    .sort((a, b) => sign * (a.value - b.value) || Number(b.isExclusive) - Number(a.isExclusive))[0];
}

export interface Size {
  readonly min: number;
  readonly max: number;
}

export function sizeOf(schema: Schema, unit: 'Length' | 'Items' | 'Properties'): Size {
  const min = Math.ceil(Math.max(0, ...numbersOf(schema, `min${unit}`)));
  return { min, max: Math.floor(Math.min(...numbersOf(schema, `max${unit}`))) };
}
