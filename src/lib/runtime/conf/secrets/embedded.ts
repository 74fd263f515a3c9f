// Secrets inside a value whose own key is harmless: URLs, connection strings, pasted documents.
import type { Placeholder, Template } from '../model/template.js';
import { looksSecret, MASK } from './names.js';
import { tokenSpans, type Span } from './tokens.js';

/** Stands for a placeholder while a template is searched. */
const HOLE = '\0';

const URL_START = /(?<![\w+.-])([\w+.-]{0,64}):\/\//g;
/** In these, a user without a password is a token. */
const TOKEN_SCHEME = /(https?|wss?|nats|rediss?)$/i;
const TOKEN_WITH_FILLER = /^[^\s:/?#@]+(?=(:|:x-oauth-basic)?@[^@]*$)/;
/** After a colon: a port, and then something that may have an `@` of its own. */
const PORT = /^[\d\0]+(\s|\/@|\/[^\s@]*\s|[^@]{0,1024}[?;][\w.-]+=)/;
const WEB_PORT = /^[\d\0]+\//;

/** In each, the first group is the secret. */
const OTHER_FORMS = [
  /jdbc:oracle:\w+:[^\s/@]{1,128}\/(\S{1,1024})@/dg,
  /^\w{1,128}\/(\S{1,1024})@(?=\/\/|[\w.-]+:\d+[/:])/dg,
  // Without a scheme, as in Go's MySQL driver. An image's digest is no host.
  /(?:^|[\s"'=])(?!(?:jdbc|npm|optional|sips?):)[\w.\0-]{1,128}:(?!\/\/)(\S{1,1024})@(?!sha\d)(?=\/|[\w.\0-]+[(/:])/dg,
  /-----BEGIN [A-Z ]{0,32}PRIVATE KEY[A-Z ]{0,8}-----\s*([^]+?)(?:\s?-----END|$)/dg,
];

const BEARER = /^Bearer \S+$/i;
const BASIC = /^Basic ([a-z\d+/]+=*)$/i;
const NAME = /(?<![\w.-])(["']?)([\w.-]{1,64})\1([ \t]{0,8}[=:][ \t]{0,8}| (?!-))/g;
const SECRET_IN_QUERY = /^(key|sig|(x-\w+-)?signature)$/i;
const QUOTED = /"(?:[^"\\]|\\.|"")*"|'(?:[^'\\]|\\.|'')*'|\{(?:[^}]|\}\}){0,1024}\}/y;
const QUERY_VALUE_END = /[&\s]/g;
const FLAG_VALUE_END = /\s-|\n/g;
const PAIR_VALUE_END = /[;\n]|[,& ] ?[\w.-]{2,64} ?=(?!=)[^\s;]/g;

/** Where the user's password or token is in what follows a URL's `://`. */
function userInfoSecret(scheme: string, rest: string): Span | undefined {
  const [word = ''] = rest.split(/\s/, 1);
  const [authority = ''] = word.split(/[/?#]/, 1);
  const token = TOKEN_SCHEME.test(scheme) && TOKEN_WITH_FILLER.exec(authority)?.[0];
  if (token) return [0, token.length];

  const start = /^(?!\[)[^\s:/?#]*:/.exec(rest)?.[0].length;
  if (start === undefined) return undefined;
  const after = rest.slice(start);
  const isPort = PORT.test(after) || (/^(http|ws)/i.test(scheme) && WEB_PORT.test(after));
  if (isPort) return undefined;
  // A password may have any character, so it runs to the last `@`, but not into a query.
  const [beforeQuery = ''] = word.split(/(?<=@[^@]{1,256})\?[\w.-]+=/, 1);
  const [line = ''] = rest.split('\n', 1);
  const last = beforeQuery.lastIndexOf('@');
  const end = last >= start ? last : line.indexOf('@', start);
  return end > start ? [start, end] : undefined;
}

function urlSecrets(text: string): Span[] {
  const urls = [...text.matchAll(URL_START)];
  return urls.flatMap((url, index): Span[] => {
    const offset = url.index + url[0].length;
    const span = userInfoSecret(url[1] ?? '', text.slice(offset, urls[index + 1]?.index));
    return span ? [[offset + span[0], offset + span[1]]] : [];
  });
}

function valueAt(text: string, start: number, ending: RegExp): Span {
  QUOTED.lastIndex = start;
  const quoted = QUOTED.exec(text)?.[0];
  if (quoted) return [start + 1, start + quoted.length - 1];
  ending.lastIndex = start;
  return [start, ending.exec(text)?.index ?? text.length];
}

/** `password=x` with its relatives: `"password": "x"`, `password: x` and `--password x`. */
function namedSecrets(text: string): Span[] {
  const spans: Span[] = [];
  for (const { 0: all, 2: name = '', 3: separator = '', index } of text.matchAll(NAME)) {
    const start = index + all.length;
    if (index < (spans.at(-1)?.[1] ?? 0)) continue;
    const before = text[index - 1] ?? '';
    const isFlag = name.startsWith('-');
    const isQuery = before === '?' || before === '&';
    if (separator === ' ' && !isFlag) continue;
    // As in `arn:aws:secretsmanager:eu`, `/token:x` and `secret://`, a colon may only join names.
    const joinsNames = /[:/]/.test(before) || text.startsWith('//', start);
    if (separator === ':' && joinsNames) continue;
    if (!looksSecret(name.toLowerCase() === 'pwd' ? 'pwd' : name)) {
      if (!isQuery || !SECRET_IN_QUERY.test(name)) continue;
    }
    const ending = isFlag ? FLAG_VALUE_END : PAIR_VALUE_END;
    spans.push(valueAt(text, start, isQuery ? QUERY_VALUE_END : ending));
  }
  return spans;
}

/** Unlike `Basic plan`, it decodes to `user:password`. */
function isBasicCredential(text: string): boolean {
  const [, encoded] = BASIC.exec(text) ?? [];
  return !!encoded && /^[ -~]*:/.test(Buffer.from(encoded, 'base64').toString());
}

function secretSpans(text: string): Span[] {
  if (BEARER.test(text)) return [['Bearer '.length, text.length]];
  if (isBasicCredential(text)) return [['Basic '.length, text.length]];
  const hasUser = text.includes('@');
  const others = hasUser || text.includes('-----') ? OTHER_FORMS : [];
  const userInfo = hasUser ? urlSecrets(text) : [];
  const found = [
    ...userInfo,
    ...others.flatMap((form) => [...text.matchAll(form)].map((match) => match.indices?.[1])),
  ].filter((span) => span !== undefined);
  // The user of a URL may be called `token`, and its password ends before the host all the same.
  const starts = new Set(found.map(([start]) => start));
  return [...found, ...namedSecrets(text).filter(([start]) => !starts.has(start))];
}

/** Cuts text so that the pieces at odd positions are the secrets. */
function splitAtSecrets(text: string): string[] {
  const named = /[=:@]|--|^(Bearer|Basic) /i.test(text) ? secretSpans(text) : [];
  const spans = [...named, ...tokenSpans(text)].filter(([start, end]) => end > start);
  const cuts: number[] = [];
  for (const [start, end] of spans.sort(([a], [b]) => a - b)) {
    const previousEnd = cuts.at(-1) ?? -1;
    if (start > previousEnd) cuts.push(start, end);
    else cuts[cuts.length - 1] = Math.max(previousEnd, end);
  }
  return [0, ...cuts].map((cut, index) => text.slice(cut, cuts[index]));
}

export function maskPasswords(text: string): string {
  return splitAtSecrets(text)
    .map((piece, index) => (index % 2 === 1 ? MASK : piece))
    .join('');
}

/**
 * The runs of a template that are secrets, and those between them. So a placeholder is known to be
 * a password before it is filled, whatever characters its value then has.
 */
export function splitTemplate(template: Template): { parts: Template; isSecret: boolean }[] {
  const holes = template.filter((part) => typeof part !== 'string').values();
  const outline = template
    .map((part) => (typeof part === 'string' ? part.replaceAll(HOLE, '\ufffd') : HOLE))
    .join('');
  return splitAtSecrets(outline).map((piece, index) => ({
    parts: (piece.match(/\0|[^\0]+/g) ?? []).map((text) =>
      text === HOLE ? (holes.next().value ?? '') : text,
    ),
    isSecret: index % 2 === 1,
  }));
}

/** The placeholders that stand in a password, each with that whole password. */
export function passwordPlaceholders(template: Template): Map<Placeholder, Template> {
  const runs = template.length > 1 ? splitTemplate(template) : [];
  const found = new Map<Placeholder, Template>();
  for (const { parts } of runs.filter((run) => run.isSecret)) {
    for (const part of parts) {
      if (typeof part !== 'string') found.set(part, parts);
    }
  }
  return found;
}
