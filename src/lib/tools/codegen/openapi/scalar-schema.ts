// The schemas of the IDL's built-in types.
import type { IntType, Type } from '../../idl/model.js';
import { BINARY } from './fixed-schemas.js';
import type { JsonObject } from './json.js';
import type { Side } from './sides.js';

const BASE64_PATTERN = '^(?:[A-Za-z0-9+/]{4})*(?:[A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?$';

const CLOCK = '(?:[01][0-9]|2[0-3]):[0-5][0-9]';

/** Validators let the format `date-time` have a leap second, a space for the `T`, or `+0530`. */
const DATETIME_PATTERN = `^[0-9-]{10}[Tt]${CLOCK}:[0-5][0-9](?:\\.[0-9]+)?(?:[Zz]|[+-]${CLOCK})$`;

type Scalar = Exclude<Type, { readonly declaration: unknown } | { readonly item: unknown }>;

export function scalarSchema(type: Scalar, side: Side): JsonObject {
  switch (type.kind) {
    case 'bool':
      return { type: 'boolean' };
    case 'int':
      return intSchema(type);
    case 'float':
      return floatSchema(type.max);
    case 'string':
      return { type: 'string' };
    case 'bytes': {
      const schema = { type: 'string', format: 'byte', contentEncoding: 'base64' };
      return side === 'request' ? { ...schema, pattern: BASE64_PATTERN } : schema;
    }
    case 'date':
      return { type: 'string', format: 'date' };
    case 'datetime': {
      const schema = { type: 'string', format: 'date-time' };
      return side === 'request' ? { ...schema, pattern: DATETIME_PATTERN } : schema;
    }
    case 'file':
      return BINARY;
    case 'any':
      return {};
  }
}

function intSchema({ min, max }: IntType): JsonObject {
  let format: string | undefined;
  if (max < 2n ** 31n) format = 'int32';
  else if (max < 2n ** 63n) format = 'int64';
  return { type: 'integer', format, minimum: min, maximum: max };
}

function floatSchema(max: number | undefined): JsonObject {
  if (max === undefined) return { type: 'number', format: 'double' };
  return { type: 'number', format: 'float', minimum: -max, maximum: max };
}
