// This reads straight into the result, and counts as it goes. A parser that builds a tree of its own
// first can run out of heap on a body of ten megabytes.
import { MAX_DEPTH, TOO_DEEP } from '../../../../wire/json.js';
import type { JsonObject } from '../../../../wire/objects.js';
import {
  charsetLabelOf,
  charsetNamed,
  decodeText,
  UTF_8,
  WINDOWS_1252,
} from '../../core/charsets.js';
import type { HttpError } from '../../core/http-error.js';
import { nodeLimitFor, tooManyNodes } from '../../core/node-limit.js';
import { malformed } from '../../core/refusals.js';
import { emptyObject } from './nesting.js';

const [LF, CR] = [0x0a, 0x0d];
const MAX_DECLARATION_BYTES = 200;
const DECLARED_CHARSET = /^<\?xml\s[^>]*\bencoding\s*=\s*["']([\w.:-]+)/;
const NAME = String.raw`[A-Za-z_:\xc0-\ufffd][\w.:\xb7\xc0-\ufffd-]*`;
const OPENING_TAG = new RegExp(`<(${NAME})`, 'y');
const ATTRIBUTE = new RegExp(String.raw`\s+(${NAME})\s*=\s*(?:"([^"]*)"|'([^']*)')`, 'y');
const TAG_END = /\s*(\/?)>/y;
const CLOSING_TAG = new RegExp(String.raw`</(${NAME})\s*>`, 'y');
const SPACE = /\s*/y;
const REFERENCE = /&([^\s&;]*);/y;
const PREDEFINED = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));

/** The text of a body, by the charset of its Content-Type or else of its XML declaration. */
export function decodeXml(bytes: Buffer, contentType: string): string {
  const start = bytes.toString('latin1', 0, MAX_DECLARATION_BYTES);
  const charset = charsetNamed(charsetLabelOf(contentType) ?? DECLARED_CHARSET.exec(start)?.[1]);
  return decodeText(withLineFeeds(bytes), charset === WINDOWS_1252 ? charset : UTF_8);
}

/** XML reads CR LF, and a CR alone, as LF. */
function withLineFeeds(bytes: Uint8Array): Uint8Array {
  if (!bytes.includes(CR)) return bytes;
  const result = new Uint8Array(bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] !== CR) result[length++] = bytes[at] ?? 0;
    else if (bytes[at + 1] !== LF) result[length++] = LF;
  }
  return result.subarray(0, length);
}

/** The content of the root element. Attributes are `@name`, and a repeated element is a list. */
export function parseXml(text: string): unknown {
  const content = new XmlReader(text).document();
  return content === '' ? emptyObject() : content;
}

class XmlReader {
  readonly #text: string;
  readonly #nodeLimit: number;
  #at = 0;
  #nodes = 0;

  constructor(text: string) {
    this.#text = text;
    this.#nodeLimit = nodeLimitFor(text.length);
  }

  document(): unknown {
    const roots: unknown[] = [];
    for (this.#match(SPACE); this.#at < this.#text.length; this.#match(SPACE)) {
      if (this.#skipRemark()) continue;
      if (roots.push(this.#element(this.#openTag(), 1)) > 1) break;
    }
    if (roots.length !== 1) throw malformed('body', 'must have exactly one root element');
    return roots[0];
  }

  /** Reads an element from just after its name. */
  #element(name: string, depth: number): unknown {
    if (depth > MAX_DEPTH) throw malformed('body', TOO_DEEP);
    let members = this.#attributes();
    const end = this.#match(TAG_END);
    if (!end) throw this.#mistake(`the tag <${name}> is malformed`);
    if (end[1] === '/') return members ?? '';

    const texts: string[] = [];
    for (this.#readText(texts); !this.#isAt('</'); this.#readText(texts)) {
      if (this.#at === this.#text.length) throw this.#mistake(`<${name}> is not closed`);
      const child = this.#openTag();
      addChild((members ??= emptyObject()), child, this.#element(child, depth + 1));
    }
    if (this.#match(CLOSING_TAG)?.[1] !== name) throw this.#mistake(`expected </${name}>`);
    const text = texts.join('');
    if (members && text.trim() !== '') members['#text'] = text;
    return members ?? text;
  }

  #openTag(): string {
    if (this.#isAt('<!DOCTYPE')) throw malformed('body', 'has a DOCTYPE, which is not allowed');
    const name = this.#match(OPENING_TAG)?.[1];
    if (name === undefined) throw this.#mistake('expected a tag');
    this.#countNode();
    return name;
  }

  #attributes(): JsonObject | undefined {
    let attributes: JsonObject | undefined;
    for (let match = this.#match(ATTRIBUTE); match; match = this.#match(ATTRIBUTE)) {
      const [, name = '', doubleQuoted, singleQuoted = ''] = match;
      this.#countNode();
      if (name === 'xmlns' || name.startsWith('xmlns:')) continue;
      attributes ??= emptyObject();
      if (`@${name}` in attributes) throw this.#mistake(`the attribute ${name} is repeated`);
      attributes[`@${name}`] = this.#expand(doubleQuoted ?? singleQuoted, 'attribute');
    }
    return attributes;
  }

  /** Adds to `texts` all that comes before the next tag. */
  #readText(texts: string[]): void {
    for (;;) {
      const next = this.#text.indexOf('<', this.#at);
      const end = next === -1 ? this.#text.length : next;
      if (end > this.#at) texts.push(this.#expand(this.#text.slice(this.#at, end), 'text'));
      this.#at = end;
      if (this.#isAt('<![CDATA[')) texts.push(this.#between('<![CDATA[', ']]>'));
      else if (!this.#skipRemark()) return;
    }
  }

  /** Skips a comment or a processing instruction, and returns whether there was one. */
  #skipRemark(): boolean {
    if (this.#isAt('<!--')) this.#between('<!--', '-->');
    else if (this.#isAt('<?')) this.#between('<?', '?>');
    else return false;
    return true;
  }

  #between(opening: string, closing: string): string {
    const start = this.#at + opening.length;
    const end = this.#text.indexOf(closing, start);
    if (end === -1) throw this.#mistake(`${opening} is not closed`);
    this.#at = end + closing.length;
    return this.#text.slice(start, end);
  }

  /** Replaces references. An attribute may hold a bare `&`, since senders put URLs there unescaped. */
  #expand(text: string, place: 'text' | 'attribute'): string {
    if (!text.includes('&')) return text;
    const pieces: string[] = [];
    let copied = 0;
    for (let at = text.indexOf('&'); at !== -1; at = text.indexOf('&', at + 1)) {
      REFERENCE.lastIndex = at;
      const name = REFERENCE.exec(text)?.[1];
      if (name === undefined && place === 'attribute') continue;
      if (name === undefined) throw this.#mistake('a bare & must be written as &amp;');
      const character = characterFor(name);
      if (!character) throw this.#mistake(`&${name.slice(0, 40)}; is not a known entity`);
      pieces.push(text.slice(copied, at), character);
      copied = REFERENCE.lastIndex;
    }
    return pieces.join('') + text.slice(copied);
  }

  #countNode(): void {
    if (++this.#nodes > this.#nodeLimit) {
      throw tooManyNodes('elements and attributes', this.#nodeLimit);
    }
  }

  #isAt(text: string): boolean {
    return this.#text.startsWith(text, this.#at);
  }

  #match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#at;
    const match = pattern.exec(this.#text);
    if (match) this.#at = pattern.lastIndex;
    return match;
  }

  #mistake(reason: string): HttpError {
    let line = 1;
    for (let at = 0; at < this.#at; at++) if (this.#text[at] === '\n') line++;
    return malformed('body', `is not valid XML: line ${line}: ${reason.slice(0, 200)}`);
  }
}

function addChild(members: JsonObject, name: string, value: unknown): void {
  const earlier = members[name];
  if (Array.isArray(earlier)) earlier.push(value);
  else members[name] = earlier === undefined ? value : [earlier, value];
}

function characterFor(reference: string): string | undefined {
  if (!/^#(?:\d+|x[\da-fA-F]+)$/.test(reference)) return PREDEFINED.get(reference);
  const code = Number(`0${reference.slice(1)}`);
  const isSurrogate = code >= 0xd800 && code <= 0xdfff;
  return code > 0 && code <= 0x10ffff && !isSurrogate ? String.fromCodePoint(code) : undefined;
}
