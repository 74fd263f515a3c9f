import {
  Document as YamlDocument,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  parseAllDocuments,
  Scalar,
  visit,
} from 'yaml';
import type { ErrorCode, ParsedNode, YAMLError, YAMLMap } from 'yaml';
import type { Document } from '../model/document.js';
import { LIMITS } from '../model/limits.js';
import { rejectNesting, rejectOverLimit } from './limit-checks.js';
import { leafValue, nest, type Nested } from './nest.js';
import { flatten, type ConfEntry, type ConfNode } from './nodes.js';
import { originIn, reportSyntax, type Reading } from './reading.js';
import type { Annotate, Entry } from './writing.js';

/** Our own words, because the parser's messages quote the text, which may be a secret. */
const REASONS: Partial<Record<ErrorCode, string>> = {
  TAB_AS_INDENT: 'a tab is used as indentation; use spaces',
  BAD_INDENT: 'the indentation is wrong, or a bracket is not closed',
  BAD_DQ_ESCAPE: 'a backslash in double quotes is not a valid escape; use single quotes',
  BAD_SCALAR_START: 'a value that starts with this character needs quotes',
  BLOCK_AS_IMPLICIT_KEY:
    "a value that contains ': ' needs quotes, or the next line is indented too far",
  MISSING_CHAR: "a closing quote, a bracket, a ',' or a ':' is missing",
  MULTILINE_IMPLICIT_KEY: "this line is not 'key: value'",
  RESOURCE_EXHAUSTION: `the nesting is over the limit of ${LIMITS.nesting}`,
};

const NULL = /^(~|null|Null|NULL|)$/;
const STANDARD_TAG = 'tag:yaml.org,2002:';

export function readYaml(reading: Reading): Document[] {
  // The failsafe schema keeps every scalar's text. The parser's own key check is quadratic.
  const options = {
    schema: 'failsafe',
    resolveKnownTags: false,
    uniqueKeys: false,
    prettyErrors: false,
  };
  return parseAllDocuments(reading.file.text, options).map((document) => {
    const [error] = document.errors;
    const converter = new Converter(reading);
    // Only the first error of a document is sure: the parser guesses after it.
    const root = error
      ? converter.reject(...explainError(error, document, reading.file.text))
      : converter.convert(document.contents, 0);
    return flatten(root, (offset) => originIn(reading, offset), reading.diagnostics);
  });
}

/** A quote that is not closed swallows the lines after it, and the parser notices only there. */
function explainError(
  { code, pos: [offset] }: YAMLError,
  document: YamlDocument,
  text: string,
): [reason: string, offset: number] {
  let opening: number | undefined;
  if (code !== 'RESOURCE_EXHAUSTION' && code !== 'BAD_DQ_ESCAPE') {
    visit(document, {
      Scalar(_, { type, range }) {
        if (!range || !type?.startsWith('QUOTE') || range[0] > offset) return;
        const [start, end] = range;
        const isClosed = end - start > 1 && text[end - 1] === text[start];
        const endsOnErrorLine = !text.slice(end, offset).includes('\n');
        const spansLines = text.slice(start, end).includes('\n');
        if (endsOnErrorLine && (spansLines || !isClosed)) opening ??= start;
      },
    });
  }
  if (opening !== undefined) return ['this quote is not closed', opening];
  return [REASONS[code] ?? 'this is not expected here; it may need quotes', offset];
}

/** Aliases share their anchor's node, and sizes add up, so a bomb is rejected before it is expanded. */
class Converter {
  readonly #reading: Reading;
  readonly #anchors = new Map<string, ConfNode>();
  readonly #sizes = new Map<ConfNode, number>();

  constructor(reading: Reading) {
    this.#reading = reading;
  }

  reject(reason: string, offset: number): ConfNode {
    reportSyntax(this.#reading, 'YAML', reason, offset);
    return { kind: 'null' };
  }

  convert(node: ParsedNode | null, depth: number): ConfNode {
    if (!node) return { kind: 'null' };
    const [offset] = node.range;
    if (depth > LIMITS.nesting) rejectNesting(originIn(this.#reading, offset));
    if (isAlias(node)) {
      const reason =
        "this alias has no anchor before it; a value that starts with '*' needs quotes";
      return this.#anchors.get(node.source) ?? this.reject(reason, offset);
    }
    if (node.tag && !node.tag.startsWith(STANDARD_TAG)) {
      return this.reject(
        "tags are not supported; a value that starts with '!' needs quotes",
        offset,
      );
    }

    let result: ConfNode;
    if (isMap(node)) {
      const entries = this.#entries(node, depth);
      result = this.#counted(
        { kind: 'map', entries, offset },
        entries.map((entry) => entry.node),
      );
    } else if (isSeq(node)) {
      const items = node.items.map((item) => this.convert(item, depth + 1));
      result = this.#counted({ kind: 'list', items, offset }, items);
    } else {
      const text = node.source;
      const isQuoted = node.type !== 'PLAIN' || node.tag === `${STANDARD_TAG}str`;
      const isNull = (!isQuoted || node.tag === `${STANDARD_TAG}null`) && NULL.test(text);
      result = isNull ? { kind: 'null', offset } : { kind: 'value', text, isQuoted, offset };
    }
    if (node.tag === `${STANDARD_TAG}omap`) result = this.#orderedMap(result, offset);
    if (node.tag === `${STANDARD_TAG}set`) result = this.#set(result, offset);
    if (node.anchor) this.#anchors.set(node.anchor, result);
    return result;
  }

  #orderedMap(node: ConfNode, offset: number): ConfNode {
    const pairs = node.kind === 'list' ? node.items : [];
    const isPair = (item: ConfNode): boolean => item.kind === 'map' && item.entries.length === 1;
    if (node.kind !== 'list' || !pairs.every(isPair)) {
      return this.reject("'!!omap' takes a list of maps with one key each", offset);
    }
    const entries = pairs.flatMap((pair) => (pair.kind === 'map' ? pair.entries : []));
    return this.#counted({ kind: 'map', entries, offset }, pairs);
  }

  #set(node: ConfNode, offset: number): ConfNode {
    if (node.kind !== 'map' || node.entries.some((entry) => entry.node.kind !== 'null')) {
      return this.reject("'!!set' takes keys without values", offset);
    }
    const items = node.entries.map(({ key, offset: start = offset }): ConfNode => ({
      kind: 'value',
      text: key,
      isQuoted: false,
      offset: start,
    }));
    return this.#counted({ kind: 'list', items, offset }, items);
  }

  #counted(node: ConfNode, children: readonly ConfNode[]): ConfNode {
    const size = children.reduce((sum, child) => sum + (this.#sizes.get(child) ?? 1), 0);
    if (size > LIMITS.values) {
      rejectOverLimit(
        'the number of values after aliases',
        LIMITS.values,
        originIn(this.#reading, node.offset),
      );
    }
    this.#sizes.set(node, Math.max(size, 1));
    return node;
  }

  #entries(map: YAMLMap.Parsed, depth: number): ConfEntry[] {
    const entries: ConfEntry[] = [];
    const merged: ConfNode[] = [];
    for (const { key, value } of map.items) {
      const [offset] = key.range;
      const name = isScalar(key) && !key.anchor ? key.source : textOf(this.convert(key, depth + 1));
      const node = this.convert(value, depth + 1);
      if (name === undefined) {
        this.reject("a key must be text; one that starts with '[' or '{' needs quotes", offset);
      } else if (name === '<<' && isScalar(key) && key.type === 'PLAIN') {
        const sources = node.kind === 'list' ? node.items : [node];
        if (sources.some(({ kind }) => kind !== 'map' && kind !== 'null')) {
          this.reject("the value of '<<' must be a map or a list of maps", offset);
        }
        for (const source of sources) merged.push(source);
      } else {
        entries.push({ key: name, offset, node });
      }
    }
    return merged.length > 0 ? withMerged(entries, merged) : entries;
  }
}

function textOf(node: ConfNode): string | undefined {
  return node.kind === 'value' ? node.text : undefined;
}

/** A map's own keys win, and then those of the earlier source. */
function withMerged(entries: ConfEntry[], sources: readonly ConfNode[]): ConfEntry[] {
  const names = new Set(entries.map((entry) => entry.key));
  for (const source of new Set(sources)) {
    for (const entry of source.kind === 'map' ? source.entries : []) {
      if (!names.has(entry.key)) entries.push(entry);
      names.add(entry.key);
    }
  }
  return entries;
}

/** What only double quotes carry safely. A plain `<<` would be a merge. */
const NEEDS_DOUBLE_QUOTES = /^<<$|[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/u;

export function writeYaml(entries: readonly Entry[], annotate: Annotate): string {
  // With this, `no` and dates get the quotes that older parsers need.
  const document = new YamlDocument(null, { compat: 'yaml-1.1' });

  function scalar(value: unknown): ReturnType<YamlDocument['createNode']> {
    const node = document.createNode(value);
    if (node instanceof Scalar && NEEDS_DOUBLE_QUOTES.test(String(value))) {
      node.type = 'QUOTE_DOUBLE';
    }
    return node;
  }

  function convert(nested: Nested): unknown {
    if (Array.isArray(nested)) return nested.map(convert);
    if (nested instanceof Map) {
      return new Map([...nested].map(([key, item]) => [scalar(key), convert(item)]));
    }
    const comment = annotate(nested);
    return Object.assign(scalar(leafValue(nested)), comment && { comment: ` ${comment}` });
  }

  document.contents = document.createNode(convert(nest(entries)), { aliasDuplicateObjects: false });
  return document.toString({ lineWidth: 0, doubleQuotedAsJSON: true });
}
