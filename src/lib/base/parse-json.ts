import { parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser';

export interface JsonMistake {
  /** It never quotes the text. */
  readonly reason: string;
  readonly offset: number;
  readonly length: number;
}

/** Parses JSON as people write it: with comments, trailing commas, or nothing at all. */
export function parseJsonTree(text: string): { root?: Node | undefined; mistake?: JsonMistake } {
  const errors: ParseError[] = [];
  try {
    const root = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    const [first] = errors;
    if (!first) return { root };
    // `CommaExpected` becomes `comma expected`.
    const reason = printParseErrorCode(first.error)
      .replace(/(?<=.)[A-Z]/g, ' $&')
      .toLowerCase();
    return { mistake: { reason, offset: first.offset, length: first.length } };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return { mistake: { reason: 'its nesting is over the limit', offset: 0, length: 1 } };
  }
}

/** The value of an object's key. Of several the last counts, as in `JSON.parse`. */
export function jsonProperty(object: Node | undefined, key: string): Node | undefined {
  const property = object?.children?.findLast((child) => child.children?.[0]?.value === key);
  return property?.children?.[1];
}
