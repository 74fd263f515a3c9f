import * as lsp from 'vscode-languageserver';
import * as vocabulary from '../../idl/vocabulary.js';
import { cursorAfter, declarationAround, type Cursor } from './cursor.js';
import { isExtension, type Definition } from './definitions.js';
import { expectationIn, type Expectation } from './expectations.js';
import type { Names } from './names.js';
import { detailOf, EDITOR_KINDS } from './navigation.js';
import { ERROR_NAMING_ANNOTATIONS } from './occurrences.js';
import type { Project } from './project.js';
import type { Source } from './source.js';

const Kind = lsp.CompletionItemKind;
const BOOLEANS = ['true', 'false'];
const NAME_SO_FAR = /[\w.]*$/;
const RULE_OPERAND_SO_FAR = /(?:\$|OneOf<)?[\w.]*$/;
const JSON_OPTION_SO_FAR = /,\s*([\w-]*)$/;
const CLOSED_RULE_STRING = /'(?:[^'\\]|\\.)*'/g;

type Item = Pick<lsp.CompletionItem, 'label' | 'kind' | 'detail' | 'documentation'>;
type ValueOfAnnotation = Extract<Expectation, { kind: 'annotationValue' }>;

/** What can be written at `offset`. Each item replaces the part of a name that is typed already. */
export function complete(
  project: Project,
  source: Source,
  offset: number,
  context: lsp.CompletionContext | undefined,
): lsp.CompletionItem[] {
  const cursor = cursorAfter(source.file.text.slice(0, offset));
  // A '{' asks for a path parameter. After a block's, Enter must not accept an item.
  if (!cursor || (context?.triggerCharacter === '{' && !cursor.isInString)) return [];
  const completer = new Completer(project, cursor);
  const { typed, items } = cursor.isInString ? completer.inString() : completer.inCode();
  const range = source.rangeOf({ start: offset - typed.length, end: offset });
  const distinct = new Map(items.toReversed().map((item) => [item.label, item]));
  return [...distinct.values()]
    .reverse()
    .map((item) => ({ ...item, textEdit: { range, newText: item.label } }));
}

interface Completions {
  readonly typed: string;
  readonly items: readonly Item[];
}

class Completer {
  /** Those of the project, and while it does not parse, those that it had when it did. */
  readonly #states: readonly Names[];
  readonly #cursor: Cursor;
  /** The words of the declaration around the cursor, up to its open bracket. */
  readonly #head: readonly string[];
  readonly #expected: Expectation;

  constructor({ names, lastParsed }: Project, cursor: Cursor) {
    this.#states = lastParsed ? [names, lastParsed.names] : [names];
    this.#cursor = cursor;
    this.#head = declarationAround(cursor.frame);
    const { namedTypes } = names.checked.draft;
    const isNamedType = (name: string): boolean => namedTypes.some((each) => each.name === name);
    this.#expected = expectationIn(cursor.frame, isNamedType);
  }

  inCode(): Completions {
    return { typed: this.#cursor.typed, items: this.#itemsInCode() };
  }

  inString(): Completions {
    const expected = this.#expected;
    const text = this.#cursor.typed;
    const typed = NAME_SO_FAR.exec(text)?.[0] ?? '';
    if (expected.kind === 'value' && this.#cursor.frame.words[0] === 'compat_default') {
      return { typed, items: this.#members(expected.type, '') };
    }
    if (expected.kind !== 'annotationValue') return { typed, items: [] };
    if (expected.name === 'json') {
      const option = JSON_OPTION_SO_FAR.exec(text)?.[1];
      const items = option === undefined ? [] : plain(vocabulary.JSON_OPTIONS, Kind.Value);
      return { typed: option ?? typed, items };
    }
    if (expected.name === 'validate') return this.#inRule(text, expected.owner);
    if (expected.name === 'path' && expected.owner !== 'field') {
      const isParameter = /(\{|\/:)$/.test(text.slice(0, text.length - typed.length));
      return { typed, items: isParameter ? this.#pathParameters() : [] };
    }
    return { typed, items: plain(vocabulary.choicesOf(expected.owner, expected.name), Kind.Value) };
  }

  #itemsInCode(): Item[] {
    const expected = this.#expected;
    switch (expected.kind) {
      case 'nothing':
        return [];
      case 'declaration':
        return plain(vocabulary.DECLARATION_KEYWORDS, Kind.Keyword);
      case 'keyword':
        return plain(expected.keywords, Kind.Keyword);
      case 'enum':
        return this.#defined('enum');
      case 'type':
        return [...this.#types(), ...plain(expected.keywords, Kind.Keyword)];
      case 'value':
        return this.#values(expected.type);
      case 'annotation':
        return plain(vocabulary.ANNOTATIONS[expected.owner], Kind.Property);
      case 'annotationValue':
        return this.#annotationValues(expected);
    }
  }

  /** A name that has gone is offered only if a syntax error is the cause. */
  #defined(...kinds: Definition['kind'][]): Item[] {
    const [current] = this.#states;
    return this.#states.flatMap((names) =>
      names
        .ofKind(...kinds)
        .filter((each) => !isExtension(each))
        .filter(({ name }) => names === current || current?.checked.scope.isLost(name.text))
        .map((definition) => toItem(names, definition)),
    );
  }

  #types(): Item[] {
    const [keyword, , opener, ...rest] = this.#head;
    const isGeneric = keyword === 'type' && opener === '<';
    const parameters = isGeneric ? rest.slice(0, rest.indexOf('>')) : [];
    return [
      ...plain(
        parameters.filter((word) => word !== ','),
        Kind.TypeParameter,
      ),
      ...this.#defined('struct', 'instance', 'enum', 'oneof', 'union'),
      ...plain(vocabulary.TYPE_NAMES, Kind.Keyword),
    ];
  }

  #members(enumName: string, prefix = `${enumName}.`): Item[] {
    const names = this.#states.find((each) => each.membersOf(enumName).length > 0);
    return names?.membersOf(enumName).map((member) => toItem(names, member, prefix)) ?? [];
  }

  #values(type: string): Item[] {
    if (type === 'list' || type === 'set') return plain(['[]'], Kind.Value);
    if (type === 'map') return plain(['{}'], Kind.Value);
    const members = this.#members(type);
    if (members.length > 0) return members;
    return [...plain(type === 'bool' ? BOOLEANS : [], Kind.Keyword), ...this.#defined('const')];
  }

  #annotationValues({ owner, name }: ValueOfAnnotation): Item[] {
    if (name === 'auth') {
      const isFirst = this.#cursor.frame.words.at(-1) === '=';
      return [...this.#defined('scheme'), ...plain(isFirst ? ['none'] : [], Kind.Keyword)];
    }
    if (ERROR_NAMING_ANNOTATIONS.includes(name)) return this.#defined('error');
    if (vocabulary.FLAGS.includes(name)) return plain(BOOLEANS, Kind.Keyword);
    const quoted = vocabulary.choicesOf(owner, name).map((choice) => `"${choice}"`);
    return [...plain(quoted, Kind.Value), ...this.#defined('const')];
  }

  #inRule(text: string, owner: vocabulary.AnnotationOwner): Completions {
    const typed = RULE_OPERAND_SO_FAR.exec(text)?.[0] ?? '';
    if (text.replace(CLOSED_RULE_STRING, '').includes("'")) return { typed, items: [] };
    const fields = owner === 'struct' ? this.#fields(this.#head[1], '$.') : [];
    if (typed.startsWith('$')) return { typed, items: fields };

    const enums = this.#defined('enum').map(({ label }) => label);
    const drafts = this.#states.map((names) => names.checked.draft);
    const functions = [
      ...vocabulary.RULE_FUNCTIONS,
      ...drafts.flatMap(({ validators }) => validators.map(({ name }) => name)),
      ...(drafts[0]?.enums.map(({ name }) => `OneOf<${name}>`) ?? []),
    ];
    const items = [
      ...fields,
      ...plain(functions, Kind.Function),
      ...this.#defined('const'),
      ...enums.flatMap((name) => this.#members(name)),
      ...plain([...BOOLEANS, 'nil'], Kind.Keyword),
    ];
    return { typed, items };
  }

  #fields(structName = '', prefix = ''): Item[] {
    const names = this.#states.find((each) => each.symbol(structName));
    const struct = names?.symbol(structName);
    if (!names || !struct) return [];
    return names.fieldsOf(struct).map(({ definition }) => toItem(names, definition, prefix));
  }

  /** A service's path may name the fields of the requests of its rpcs. */
  #pathParameters(): Item[] {
    const [keyword, name] = this.#head;
    if (keyword !== 'service') return this.#parametersIn(this.#head[this.#head.indexOf('(') + 1]);
    const service = this.#states
      .flatMap((names) => names.ofKind('service'))
      .find((each) => each.name.text === name && each.children.length > 0);
    const rpcs = service?.node.body.members ?? [];
    return rpcs.flatMap(({ request }) => this.#parametersIn(request?.name.text));
  }

  /** A field with `path="id"` goes by that name. */
  #parametersIn(requestName: string | undefined): Item[] {
    const request = this.#states
      .flatMap((names) => names.checked.draft.types)
      .find(({ name }) => name === requestName);
    return this.#fields(requestName).flatMap((item) => {
      const binding = request?.fields.find(({ name }) => name === item.label)?.binding;
      if (!binding) return item;
      return binding.in === 'path' ? { ...item, label: binding.name } : [];
    });
  }
}

function plain(labels: readonly string[], kind: lsp.CompletionItemKind): Item[] {
  return labels.map((label) => ({ label, kind }));
}

function toItem(names: Names, definition: Definition, prefix = ''): Item {
  const [detail, documentation] = [detailOf(definition), names.docOf(definition)];
  return {
    label: prefix + definition.name.text,
    kind: Kind[EDITOR_KINDS[definition.kind]],
    ...(detail !== '' && { detail }),
    ...(documentation !== '' && { documentation }),
  };
}
