// XML builders write whatever name or character they are given. Here no data can become markup.
import { MAX_DEPTH } from '../../../../wire/json.js';
import { isObject } from '../../../../wire/objects.js';
import { unwrapCollection } from './collections.js';

const NAME = /^[\p{ID_Start}_][\p{ID_Continue}.:-]*$/u;
/** What XML 1.0 cannot hold, even escaped. */
const FORBIDDEN = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;
const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** The one key of `document` is the root element. Attributes are `@name`, and text is `#text`. */
export function toXml(document: object): string {
  const members = unwrapCollection(document);
  const [root, ...others] = isObject(members) ? Object.entries(members) : [];
  const content = plain(root?.[1]);
  if (!root || others.length > 0 || Array.isArray(content)) {
    throw new TypeError('xml() takes an object whose one key is the root, as in { user: { id } }');
  }
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element(root[0], content ?? '', 1)}`;
}

function element(name: string, given: unknown, depth: number): string {
  if (depth > MAX_DEPTH) throw new RangeError(`XML is nested deeper than ${MAX_DEPTH} at ${name}`);
  const value = plain(given);
  if (value == null) return '';
  if (Array.isArray(value)) return value.map((item) => element(name, item, depth + 1)).join('');
  if (!isObject(value)) return `<${checked(name)}>${escape(value, /[&<>\r]/g)}</${name}>`;

  let attributes = '';
  let content = '';
  for (const [key, member] of Object.entries(value)) {
    if (member == null) continue;
    if (key === '#text') content += escape(plain(member), /[&<>\r]/g);
    else if (!key.startsWith('@')) content += element(key, member, depth + 1);
    else attributes += ` ${checked(key.slice(1))}="${escape(plain(member), /[&<>"\t\n\r]/g)}"`;
  }
  return `<${checked(name)}${attributes}>${content}</${name}>`;
}

/** As in JSON, a date is its ISO text and a function is left out. Bytes are base64. */
function plain(value: unknown): unknown {
  if (value instanceof Uint8Array) return Buffer.from(value).toString('base64');
  if (typeof value === 'function') return undefined;
  const toJson = isObject(value) ? value['toJSON'] : undefined;
  return unwrapCollection(typeof toJson === 'function' ? toJson.call(value) : value);
}

function checked(name: string): string {
  if (NAME.test(name)) return name;
  throw new TypeError(`${JSON.stringify(name)} cannot be a name in XML`);
}

function escape(value: unknown, special: RegExp): string {
  return String(value)
    .replace(FORBIDDEN, '\ufffd')
    .replace(special, (character) => ESCAPES[character] ?? `&#${character.charCodeAt(0)};`);
}
