import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { MAX_DEPTH, TOO_DEEP } from '../../../../wire/json.js';
import { HttpError } from '../../core/http-error.js';
import { malformed } from '../../core/refusals.js';
import { emptyObject } from './nesting.js';

/** A text under `#text`, or an element's children under its marked name, and its attributes. */
type XmlNode = Record<string, unknown> & { ':@'?: Record<string, string> };

/** Put before each element's name, since the parser refuses names such as `constructor`. */
const MARK = '<';
const PREDEFINED = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));

function decodeReference(reference: string, name: string): string {
  const predefined = PREDEFINED.get(name);
  if (predefined) return predefined;
  const code = /^#(?:\d+|x[\da-fA-F]+)$/.test(name) ? Number(`0${name.slice(1)}`) : 0;
  const isSurrogate = code >= 0xd800 && code <= 0xdfff;
  if (code > 0 && code <= 0x10ffff && !isSurrogate) return String.fromCodePoint(code);
  throw new Error(`${reference.slice(0, 40)} is not a known entity`);
}

const parser = new XMLParser({
  preserveOrder: true,
  ignoreAttributes: (name) => name === 'xmlns' || name.startsWith('xmlns:'),
  attributeNamePrefix: '@',
  ignorePiTags: true,
  parseTagValue: false,
  trimValues: false,
  jPath: false,
  maxNestedTags: MAX_DEPTH,
  transformTagName: (name) => (name.startsWith(MARK) ? name : MARK + name),
  entityDecoder: {
    decode: (text) => text.replace(/&([^\s&;]*);/g, decodeReference),
    // The parser calls this for every DOCTYPE, before it expands anything.
    addInputEntities() {
      throw malformed('body', 'has a DOCTYPE, which is not allowed');
    },
    setExternalEntities() {},
    setXmlVersion() {},
    reset() {},
  },
});

/** The content of the root element. Attributes are `@name`, and a repeated element is a list. */
export function parseXml(text: string): unknown {
  const roots = readNodes(text).filter((node) => !('#text' in node));
  const [root] = roots;
  if (!root || roots.length > 1) throw malformed('body', 'must have exactly one root element');
  const value = contentOf(root, 1);
  return value === '' ? emptyObject() : value;
}

function readNodes(text: string): XmlNode[] {
  try {
    // The parser is lenient, but stops at the depth limit, which the validator does not.
    const nodes = parser.parse(text) as XmlNode[];
    const verdict = XMLValidator.validate(text);
    if (verdict === true) return nodes;
    throw new Error(`line ${verdict.err.line}: ${verdict.err.msg}`);
  } catch (error) {
    if (error instanceof HttpError) throw error;
    const { message } = error as Error;
    if (message.includes('Maximum nested tags')) throw malformed('body', TOO_DEEP);
    throw malformed('body', `is not valid XML: ${message.slice(0, 200).replace(/\.$/, '')}`);
  }
}

function markedName(element: XmlNode): string {
  return Object.keys(element).find((key) => key.startsWith(MARK)) ?? '';
}

function contentOf(element: XmlNode, depth: number): unknown {
  if (depth > MAX_DEPTH) throw malformed('body', TOO_DEEP);
  const members = Object.assign(emptyObject(), element[':@']) as Record<string, unknown>;
  let text = '';
  for (const child of element[markedName(element)] as XmlNode[]) {
    if ('#text' in child) {
      text += child['#text'] as string;
      continue;
    }
    const name = markedName(child).slice(MARK.length);
    const value = contentOf(child, depth + 1);
    const earlier = members[name];
    if (Array.isArray(earlier)) earlier.push(value);
    else members[name] = earlier === undefined ? value : [earlier, value];
  }
  if (Object.keys(members).length === 0) return text;
  if (text.trim() !== '') members['#text'] = text;
  return members;
}
