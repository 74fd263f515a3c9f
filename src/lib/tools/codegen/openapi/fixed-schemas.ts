// The schemas that do not depend on the IDL.
import type { JsonObject } from './json.js';

export const BINARY = { type: 'string', format: 'binary' };

export function intKeySchema(): JsonObject {
  const limit = String(Number.MAX_SAFE_INTEGER);
  const anyDigits = (count: number): string => (count > 0 ? `[0-9]{${count}}` : '');
  // A number as long as the limit is below it if, at the first digit that differs, it has less.
  const below = [...limit].flatMap((digit, index) => {
    if (digit === '0') return [];
    const less = `[${index === 0 ? 1 : 0}-${Number(digit) - 1}]`;
    return limit.slice(0, index) + less + anyDigits(limit.length - index - 1);
  });
  const shorter = `[1-9][0-9]{0,${limit.length - 2}}`;
  return {
    description: `A decimal integer within ±${limit}, as the key of a map.`,
    type: 'string',
    pattern: `^(?:0|-?(?:${[shorter, ...below, limit].join('|')}))$`,
  };
}

export function problemSchema(): JsonObject {
  const mistake = {
    type: 'object',
    required: ['in', 'pointer', 'detail'],
    properties: {
      in: { type: 'string', enum: ['body', 'path', 'query', 'header', 'cookie'] },
      pointer: {
        description: "A JSON Pointer that starts with the JSON key or the parameter's name.",
        type: 'string',
      },
      detail: { type: 'string' },
    },
  };
  return {
    description: 'An error, after RFC 9457.',
    type: 'object',
    required: ['title', 'status'],
    properties: {
      type: { description: 'A URI that names the kind of problem.', type: 'string' },
      title: { type: 'string' },
      status: { type: 'integer', minimum: 400, maximum: 599 },
      detail: { type: 'string' },
      errors: { description: 'The mistakes in a request.', type: 'array', items: mistake },
    },
    additionalProperties: true,
    examples: [
      {
        title: 'Bad Request',
        status: 400,
        detail: 'The request is invalid.',
        errors: [{ in: 'body', pointer: '/name', detail: 'must not be empty' }],
      },
    ],
  };
}
