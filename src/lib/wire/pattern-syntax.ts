// Parses a regular expression that is known to be valid with the flag `u`.

export type PatternNode =
  /** One character, by a literal, an escape, a class or the dot. */
  | { readonly kind: 'character'; readonly source: string }
  | { readonly kind: 'assertion'; readonly source: string }
  | { readonly kind: 'sequence' | 'choice'; readonly parts: readonly PatternNode[] }
  | {
      readonly kind: 'repeat';
      readonly part: PatternNode;
      readonly min: number;
      readonly max: number;
    };

const PATTERN_TOKEN =
  /\[(?:\\[^]|[^\\\]])*\]|\\(?:[pPu]\{[^}]*\}|u[dD][89abAB]..\\u[dD][c-fC-F]..|u....|x..|c.|[^])|\((?:\?:|\?<[^=!][^>]*>|\?)?|(?:[*+?]|\{[\d,]+\})\??|[^]/gu;

/** A back reference or a lookaround, which only backtracking can match. */
const NEEDS_BACKTRACKING = /^(\\[1-9k]|\(\?)$/;

/** Returns `undefined` for a pattern that needs backtracking. */
export function parsePattern(source: string): PatternNode | undefined {
  const tokens: string[] = source.match(PATTERN_TOKEN) ?? [];
  if (tokens.some((token) => NEEDS_BACKTRACKING.test(token))) return undefined;
  return parseChoice(tokens.reverse());
}

/** Takes tokens from the end of `rest`, up to and with the `)` that closes the group. */
function parseChoice(rest: string[]): PatternNode {
  let parts: PatternNode[] = [];
  const choices: PatternNode[] = [{ kind: 'sequence', parts }];
  for (let token = rest.pop(); token !== undefined && token !== ')'; token = rest.pop()) {
    if (token === '|') {
      parts = [];
      choices.push({ kind: 'sequence', parts });
    } else if (token.startsWith('(')) {
      parts.push(parseChoice(rest));
    } else if (/^[*+?{]/.test(token)) {
      parts.push({ kind: 'repeat', part: parts.pop() as PatternNode, ...repeatsOf(token) });
    } else {
      parts.push({ kind: /^([$^]|\\b)$/i.test(token) ? 'assertion' : 'character', source: token });
    }
  }
  return { kind: 'choice', parts: choices };
}

function repeatsOf(quantifier: string): { min: number; max: number } {
  const [, least, most = least] = /(\d+)(?:,(\d*))?/.exec(quantifier) ?? [];
  if (least !== undefined) return { min: Number(least), max: most ? Number(most) : Infinity };
  return { min: quantifier[0] === '+' ? 1 : 0, max: quantifier[0] === '?' ? 1 : Infinity };
}
