const TOKEN = /[!&|,()]|[^\s!&|,()]+/g;
const OPERATOR = /^[!&|,()]$/;
const MAX_TOKENS = 256;

export interface ProfileExpression {
  readonly names: readonly string[];
  matches(active: readonly string[]): boolean;
}

type Test = ProfileExpression['matches'];

/** Parses Spring's `prod`, `a, b`, `!a` or `a & (b | c)`. Gives `undefined` if it is malformed. */
export function parseProfileExpression(text: string): ProfileExpression | undefined {
  const tokens = [...(text.match(TOKEN) ?? [])];
  const names = tokens.filter((token) => !OPERATOR.test(token));
  let isValid = true;

  function take(...choices: string[]): boolean {
    return choices.includes(tokens[0] ?? '') && tokens.shift() !== undefined;
  }

  function either(): Test {
    const tests = [both()];
    while (take('|', ',')) tests.push(both());
    return (active) => tests.some((test) => test(active));
  }

  function both(): Test {
    const tests = [single()];
    while (take('&')) tests.push(single());
    return (active) => tests.every((test) => test(active));
  }

  function single(): Test {
    if (take('!')) {
      const test = single();
      return (active) => !test(active);
    }
    if (take('(')) {
      const test = either();
      isValid &&= take(')');
      return test;
    }
    const name = tokens.shift() ?? ')';
    isValid &&= !OPERATOR.test(name);
    return (active) => active.includes(name);
  }

  if (tokens.length > MAX_TOKENS) return undefined;
  const matches = either();
  return isValid && tokens.length === 0 ? { names, matches } : undefined;
}
