export type Segment =
  | { readonly kind: 'static'; readonly text: string }
  | { readonly kind: 'parameter'; readonly name: string; readonly constraint: RegExp | undefined }
  /** As `{name}.json`. `texts` stand before, between and after the parameters. */
  | { readonly kind: 'mixed'; readonly names: readonly string[]; readonly texts: readonly string[] }
  | { readonly kind: 'rest'; readonly name: string };

const REST = /^(?:\{([A-Za-z_][\w.-]*?)\.\.\.\}|:([A-Za-z_][\w.-]*)\*|(\*))$/;
const PARAMETER = /^(?:\{([A-Za-z_][\w.-]*)(?::(.+))?\}|:([A-Za-z_][\w.-]*))$/;
const INNER_PARAMETER = /\{([A-Za-z_](?:[\w.-]*[\w-])?)\}/;
const FORMS =
  'a parameter is {name}, or as a whole segment :name or {name:regex}, or last * or {name...}';

/** Splits a route's pattern into its segments, or throws an error that says what is wrong. */
export function parsePattern(pattern: string): Segment[] {
  try {
    if (!pattern.startsWith('/')) throw new Error("it must start with '/'");
    const segments = split(pattern.slice(1)).map(classify);
    checkParameters(segments);
    return segments;
  } catch (cause) {
    const reason = (cause as Error).message;
    throw new SyntaxError(`The pattern ${pattern} is invalid: ${reason}`, { cause });
  }
}

/** A slash between braces belongs to a regular expression, as in `{name:[^/]+}`. */
function split(text: string): string[] {
  const segments: string[] = [];
  let start = 0;
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    if (text[at] === '\\' && depth > 0) at++;
    else if (text[at] === '{') depth++;
    else if (text[at] === '}') depth--;
    else if (text[at] === '/' && depth === 0) {
      segments.push(text.slice(start, at));
      start = at + 1;
    }
  }
  return [...segments, text.slice(start)];
}

function classify(text: string): Segment {
  const rest = REST.exec(text);
  if (rest) return { kind: 'rest', name: rest[1] ?? rest[2] ?? '*' };

  const [, braced, source, afterColon] = PARAMETER.exec(text) ?? [];
  const name = braced ?? afterColon;
  if (name !== undefined) {
    // In `{a:.+}-{b}`, the second parameter would pass for part of the first one's expression.
    if (/\{[A-Za-z_][^}]*$/.test(source ?? '')) throw new Error(FORMS);
    const constraint = source === undefined ? undefined : toConstraint(source);
    return { kind: 'parameter', name, constraint };
  }
  const pieces = text.split(INNER_PARAMETER);
  const texts = pieces.filter((_piece, index) => index % 2 === 0);
  if (text.startsWith(':') || /[{}*]/.test(texts.join())) throw new Error(FORMS);
  if (/[?#]/.test(text)) throw new Error('it cannot hold a query or a fragment');
  if (texts.slice(1, -1).includes('')) throw new Error('two parameters need text between them');
  const names = pieces.filter((_piece, index) => index % 2 === 1);
  return names.length === 0 ? { kind: 'static', text } : { kind: 'mixed', names, texts };
}

export function namesIn(segment: Segment): readonly string[] {
  if (segment.kind === 'static') return [];
  return segment.kind === 'mixed' ? segment.names : [segment.name];
}

function toConstraint(source: string): RegExp {
  // These escapes mean something else without the flag. With it, others such as `\-` are errors.
  const flags = /\\[pPu]\{/.test(source) ? 'u' : '';
  // Compiled alone first, since `a)|(b` would be valid between the anchors, and escape them.
  const alone = new RegExp(source, flags);
  return new RegExp(`^(?:${alone.source})$`, flags);
}

function checkParameters(segments: readonly Segment[]): void {
  const names = segments.flatMap(namesIn);
  const repeated = names.find((name, index) => names.indexOf(name) < index);
  if (repeated !== undefined) throw new Error(`the parameter '${repeated}' appears twice`);
  const rest = segments.slice(0, -1).find((segment) => segment.kind === 'rest');
  if (rest) throw new Error(`'${rest.name}' matches the rest of the path, so it must come last`);
}

/** A prefix as it is put before patterns: with no slash at its end. */
export function toPrefix(prefix: string): string {
  const trimmed = prefix.replace(/\/$/, '');
  if (trimmed !== '') parsePattern(`${trimmed}/`);
  return trimmed;
}
