// What a file may hold for one value. Every value is text to the loader, so `8` and `"8"` are alike.
import { SCALAR_FORMS } from '../../../runtime/conf/binding/scalars.js';
import type { DescribedKey } from '../../../runtime/conf/model/described-key.js';

type JsonType = 'string' | 'integer' | 'number' | 'boolean' | 'array' | 'object' | 'null';

export interface JsonSchema {
  $ref?: string;
  description?: string;
  type?: JsonType[];
  enum?: unknown[];
  anyOf?: JsonSchema[];
  minimum?: number;
  maximum?: number;
  pattern?: string;
  /** Editors show this in place of the pattern. */
  patternErrorMessage?: string;
  default?: unknown;
  items?: JsonSchema;
  properties?: Record<string, JsonSchema>;
  patternProperties?: Record<string, JsonSchema>;
  additionalProperties?: JsonSchema | boolean;
}

const PLACEHOLDER = String.raw`\$\{`;
export const ANY_TEXT: readonly JsonType[] = ['string', 'number', 'boolean'];

export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** Text of one of these forms, or with a placeholder in it. */
export function textLike(
  forms: readonly RegExp[],
  expected: string,
  mayBeEmpty: boolean,
): JsonSchema {
  const choices = forms.map((form) =>
    (form.ignoreCase ? inAnyCase(form.source) : form.source).slice(1, -1),
  );
  return {
    pattern: String.raw`${PLACEHOLDER}|^\s*(?:${choices.join('|')})${mayBeEmpty ? '?' : ''}\s*$`,
    patternErrorMessage: `Must be ${expected}, or have a placeholder.`,
  };
}

export function scalarSchema(key: DescribedKey): JsonSchema {
  const { type, choices = [], expected = '', isRequired } = key;
  const text = (forms: readonly RegExp[]): JsonSchema => textLike(forms, expected, !isRequired);
  const oneOf = (values: unknown[], forms: readonly RegExp[]): JsonSchema => ({
    anyOf: [{ enum: values }, { type: ['string', 'null'], ...text(forms) }],
  });
  switch (type) {
    case 'int':
    case 'bigint':
      return { type: ['integer', 'string', 'null'], ...text(SCALAR_FORMS.int) };
    case 'float':
    case 'bytes':
      return { type: ['number', 'string', 'null'], ...text(SCALAR_FORMS[type]) };
    case 'bool':
      return {
        type: ['boolean', 'string', 'integer', 'null'],
        minimum: 0,
        maximum: 1,
        ...text(SCALAR_FORMS.bool),
      };
    case 'duration':
      // Only 0 needs no unit.
      return {
        anyOf: [{ type: ['string', 'null'], ...text(SCALAR_FORMS.duration) }, { enum: [0] }],
      };
    case 'date':
    case 'url':
      return { type: ['string', 'null'], ...text(SCALAR_FORMS[type]) };
    case 'enum':
    case 'enum in any case': {
      const form = new RegExp(
        `^${choices.map(escapeRegExp).join('|')}$`,
        type === 'enum' ? '' : 'i',
      );
      return oneOf([...new Set(choices.map(asParsed))], [form]);
    }
    case 'string':
    case 'custom':
      return { type: [...ANY_TEXT, 'null'] };
    case 'list':
    case 'map':
    case 'struct':
    case 'unknown':
      return {};
  }
}

/** A default as a file would write it. */
export function defaultValue(text: string, { type }: DescribedKey): unknown {
  return type === 'string' || type === 'custom' ? text : asParsed(text);
}

/** What a parser makes of text without quotes, where that loses nothing. */
function asParsed(text: string): unknown {
  if (text === 'true' || text === 'false') return text === 'true';
  return /^-?[\d.]+$/.test(text) && String(Number(text)) === text ? Number(text) : text;
}

/** A schema's patterns have no flags. */
function inAnyCase(source: string): string {
  return source.replace(/\\.|\[[^\]]*\]|[a-z]/gi, (part) => {
    if (part.length === 1) return `[${part.toLowerCase()}${part.toUpperCase()}]`;
    if (part.startsWith('\\')) return part;
    return part.replace(/\\.|[a-z](-[a-z])?/g, (letters) =>
      letters.startsWith('\\') ? letters : letters + letters.toUpperCase(),
    );
  });
}
