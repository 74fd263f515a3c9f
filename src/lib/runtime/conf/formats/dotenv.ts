// Written here because the usual parsers give no line numbers, and skip a broken line silently.
import { escapePlaceholders } from '../model/template.js';
import type { Variable } from '../model/variables.js';
import { withEarlierMerge } from './earlier-merge.js';
import { originIn, reportSyntax, type Reading } from './reading.js';

const BLANK = /[ \t]*(?:#[^\n]*)?(?:\n|$)/y;
const NAME = /[ \t]*(?:export[ \t]+)?([A-Za-z_][\w.-]*)[ \t]*=/y;
const OPENING = /[ \t]*(?=['"])/y;
/** Pieces may follow each other, which is how a shell writes a quote: `'it'\''s'`. */
const QUOTED = /'([^']*)'|"([^"\\]*(?:\\[\s\S][^"\\]*)*)"|\\(')/y;
const IN_BACKTICKS = /[ \t]*`([^`]*)`[ \t]*(?:#[^\n]*)?(?:\n|$)/y;
const REST_OF_LINE = /[^\n]*\n?/y;
const ESCAPED = new Map(Object.entries({ n: '\n', r: '\r', t: '\t' }));

export function readDotenv(reading: Reading): readonly Variable[] {
  const { file } = reading;
  const variables: Variable[] = [];
  let position = 0;

  function take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = position;
    const match = pattern.exec(file.text);
    if (match) position = pattern.lastIndex;
    return match;
  }

  function takeValue(): Pick<Variable, 'text' | 'template'> | undefined {
    const inBackticks = take(IN_BACKTICKS)?.[1];
    if (inBackticks !== undefined) return { text: inBackticks };
    if (!take(OPENING)) {
      return { text: (take(REST_OF_LINE)?.[0] ?? '').replace(/[ \t]#.*/, '').trim() };
    }
    let text = '';
    let template = '';
    for (let piece = take(QUOTED); piece; piece = take(QUOTED)) {
      const [, inSingleQuotes, inDoubleQuotes = '', quote] = piece;
      const literal = inSingleQuotes ?? quote;
      text += literal ?? unescape(inDoubleQuotes, '${');
      template +=
        literal === undefined ? unescape(inDoubleQuotes, '$${') : escapePlaceholders(literal);
    }
    return take(BLANK) ? { text, template } : undefined;
  }

  while (position < file.text.length) {
    if (take(BLANK)) continue;
    const start = position;
    const name = take(NAME)?.[1];
    const value = name && takeValue();
    if (name && value) {
      variables.push({ name, ...value, origin: originIn(reading, start) });
      continue;
    }
    const reason = name
      ? 'a quote is not closed, or text follows it'
      : 'this line is not NAME=value';
    reportSyntax(reading, '.env', reason, start);
    take(REST_OF_LINE);
  }
  return withEarlierMerge(variables, reading);
}

/** `opening` is what `\${` becomes. */
function unescape(text: string, opening: string): string {
  return text.replace(/\\(\$\{|[nrt"\\$`])/g, (_, escaped: string) =>
    escaped === '${' ? opening : (ESCAPED.get(escaped) ?? escaped),
  );
}
