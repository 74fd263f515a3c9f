import RandExp from 'randexp';
import { capitalized } from '../../../base/casing.js';
import type { Expression } from '../model.js';
import { usualTime } from './dates.js';
import { argumentsOf, callsToMeet, clamp, literalsIn, type Hints } from './hints.js';
import type { Random } from './random.js';

const WORDS =
  'amber birch cedar delta ember fjord grove harbour island juniper lagoon meadow orchard pebble river summit'.split(
    ' ',
  );
const LONGEST_REPEAT = 8;

/** Stand-ins for the Unicode classes, which the generator does not know. */
const CLASS_SAMPLES: [RegExp, string][] = [
  [/^N/, '0-9'],
  [/^(Lu|Uppercase)/, 'A-Z'],
  [/Han/, '\u4e00-\u4e0f'],
  [/Cyr/, '\u0430-\u044f'],
  [/Gre/, '\u03b1-\u03c1'],
];

type Make = (random: Random) => string;

const FORMATS: Record<'Email' | 'URL' | 'UUID', Make> = {
  Email: (random) => `${word(random)}@example.org`,
  URL: (random) => `https://example.org/${word(random)}`,
  UUID: (random) => hex(random, 'xxxxxxxx-xxxx-4xxx-8xxx-xxxxxxxxxxxx'),
};

/** For a rule that leaves little room. */
const SHORT_FORMATS = { Email: 'a@b.co', URL: 'https://a.b' };

const BY_NAME: [RegExp, Make][] = [
  [/\be ?mails?$/, FORMATS.Email],
  [/\b(url|uri|link|site|website)s?$/, FORMATS.URL],
  [/\b(uuid|guid)s?$/, FORMATS.UUID],
  [/\b(id|token|key|code)s?$/, (random) => hex(random, 'xxxxxxxx')],
  [/\b(phone|mobile)s?$/, (random) => `+1 202 555 01${random.int(10, 99)}`],
  [/\b(at|time|timestamp)$/, (random) => moment(random)],
  [/\b(date|day|birthday)$/, (random) => moment(random).slice(0, 10)],
  [/\b(name|title|city|street)s?$/, (random) => capitalized(words(random, 2))],
  [
    /\b(description|message|text|content|summary|comment|note)s?$/,
    (random) => `${capitalized(words(random, 5))}.`,
  ],
];

const BY_FORMAT = new Map<string | undefined, Make>([
  ['email', FORMATS.Email],
  ['uri', FORMATS.URL],
  ['url', FORMATS.URL],
  ['uri-reference', FORMATS.URL],
  ['uuid', FORMATS.UUID],
  ['date-time', moment],
  ['date', (random) => moment(random).slice(0, 10)],
  ['time', (random) => moment(random).slice(11)],
  ['duration', (random) => `PT${random.int(1, 59)}M`],
  ['hostname', (random) => `${word(random)}.example.org`],
  ['ipv4', (random) => `192.0.2.${random.int(1, 254)}`],
  ['ipv6', (random) => hex(random, '2001:db8::1xxx')],
  ['json-pointer', (random) => `/${word(random)}`],
  ['byte', (random) => Buffer.from(word(random)).toString('base64')],
  ['int64', (random) => String(random.int(1, 9999))],
  ['decimal', (random) => (random.int(100, 9999) / 100).toFixed(2)],
]);

/** The headers that clients act on, which a word would mislead. */
const BY_HEADER = new Map<string | undefined, Make>([
  ['location', (random) => `/${word(random)}`],
  ['etag', (random) => `"${hex(random, 'xxxxxxxx')}"`],
  ['set-cookie', (random) => `${word(random)}=${hex(random, 'xxxxxxxx')}`],
  ['last-modified', (random) => new Date(moment(random)).toUTCString()],
  ['retry-after', () => '1'],
  ['cache-control', () => 'no-cache'],
  ['content-encoding', () => 'identity'],
  ['content-type', () => 'application/octet-stream'],
  ['content-disposition', () => 'attachment'],
]);

export function word(random: Random): string {
  return random.pick(WORDS);
}

/** The first try is the likeliest, and each later one takes other parts of the rule at its word. */
export function sampleString(hints: Hints, random: Random, tries: number): string {
  const texts = literalsIn(hints.mentions).filter((literal) => typeof literal === 'string');
  if (tries % 4 === 1 && texts.length > 0) return random.pick(texts) + random.pick(['', '', 'a']);
  const calls = callsToMeet(hints, random, tries);
  const shapes = calls.flatMap((call) => shapedBy(call, hints, random, tries) ?? []);
  const core = shapes.length > 0 ? random.pick(shapes) : likelyText(hints, random);
  const wanted = tries % 4 === 3 ? random.int(0, 40) : undefined;
  return withParts(core, calls, { hints, random, wanted });
}

function likelyText({ header, name, format, isJoined }: Hints, random: Random): string {
  const make =
    BY_FORMAT.get(format) ??
    BY_HEADER.get(header) ??
    BY_NAME.find(([pattern]) => pattern.test(name))?.[1];
  const text = (make ?? word)(random);
  return isJoined ? text.replace(/[ ,|]+/g, '-') : text;
}

function shapedBy(
  call: Expression,
  hints: Hints,
  random: Random,
  tries: number,
): string | undefined {
  if (call.kind === 'regexp') {
    const longest = Math.max(LONGEST_REPEAT, tries % 2 === 1 ? 2 * clamp(0, hints.length) : 0);
    return fromPattern(call.source, random, longest);
  }
  if (call.kind !== 'builtin') return undefined;
  const { name } = call;
  if (name === 'UUID') return FORMATS.UUID(random);
  if (name !== 'Email' && name !== 'URL') return undefined;
  const text = FORMATS[name](random);
  return clamp(text.length, hints.length) < text.length ? SHORT_FORMATS[name] : text;
}

/** Adds what the text must start with, contain and end with, and fits it to its length. */
function withParts(
  core: string,
  calls: readonly Expression[],
  { hints, random, wanted }: { hints: Hints; random: Random; wanted: number | undefined },
): string {
  const longest = (name: string): string =>
    argumentsOf(calls, name)
      .map(String)
      .reduce((a, b) => (b.length > a.length ? b : a), '');
  const [start, end] = [longest('startsWith'), longest('endsWith')];
  let middle = core.startsWith(start) ? core.slice(start.length) : core;
  // What the text must end with replaces an address's domain, and what it must start with a scheme.
  if (end.includes('@')) middle = middle.replace(/@.*/, '');
  if (start.includes('://')) middle = middle.replace(/^\w+:\/\//, '');
  if (end && middle.endsWith(end)) middle = middle.slice(0, -end.length);
  const parts = argumentsOf(calls, 'contains').map(String);
  const tail = [...new Set(parts)].filter((part) => !core.includes(part)).join('') + end;

  const fixed = [...(start + tail)].length;
  const characters = [...middle];
  const length = Math.max(0, clamp(wanted ?? fixed + characters.length, hints.length) - fixed);
  while (characters.length < length) characters.push(...word(random));
  return start + characters.slice(0, length).join('').replace(/ $/, 's') + tail;
}

function fromPattern(source: string, random: Random, longest: number): string | undefined {
  try {
    const generator = new RandExp(simplified(source));
    generator.max = longest;
    generator.randInt = (min, max) => random.int(min, Math.min(max, min + 1000));
    // Without this, `[^,]` and `.` give line noise. Other characters count where they are named.
    const isPlain = !/\[\^|(?<!\\)\.|\\[SDW]/.test(source);
    if (isPlain) generator.defaultRange.add(0xa1, 0xd7ff);
    else if (random.int(0, 1)) generator.defaultRange.subtract(33, 47).subtract(58, 96);
    return generator.gen();
  } catch {
    // The generator knows less syntax than JavaScript does. Other tries may still pass the rule.
    return undefined;
  }
}

function simplified(source: string): string {
  let isInClass = false;
  return source.replace(/\\p\{([^}]*)\}|\\.|\(\?<\w+>|[[\]]/g, (piece, property?: string) => {
    if (piece === '[' || piece === ']') isInClass = piece === '[';
    if (property === undefined) return piece.startsWith('(') ? '(' : piece;
    const range = CLASS_SAMPLES.find(([name]) => name.test(property))?.[1] ?? 'a-z';
    return isInClass ? range : `[${range}]`;
  });
}

function words(random: Random, count: number): string {
  return Array.from({ length: count }, () => word(random)).join(' ');
}

function hex(random: Random, shape: string): string {
  return shape.replace(/x/g, () => random.int(0, 15).toString(16));
}

function moment(random: Random): string {
  return new Date(usualTime(random)).toISOString().replace('.000', '');
}
