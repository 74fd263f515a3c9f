// Every place where a name is written. This walks the syntax trees and not the model, so it also
// finds the names in what failed its check, and in a generic that nothing uses.
import { groupBy } from '../../../base/group-by.js';
import type { Rpc } from '../../idl/model.js';
import { oneOfTarget } from '../../idl/check/rules/builtins.js';
import { spanInString, stringValue } from '../../idl/syntax/literals.js';
import { parseRule, RuleError, type RuleNode } from '../../idl/syntax/rule-parser.js';
import type { AnnotationNode, TypeNode, ValueNode, Word } from '../../idl/syntax/tree.js';
import { typeName } from '../../idl/types.js';
import { annotationOf, annotationsOf, isExtension, type Definition } from './definitions.js';
import type { Names } from './names.js';

export const ERROR_NAMING_ANNOTATIONS = ['errors', 'invalid', 'unauthorized'];

const PATH_PARAMETER = /(?<=\{)[\w.-]+?(?=(?:\.\.\.)?\})|(?<=\/:)[\w.-]+/g;

export interface Occurrence {
  /** Its text is not always the name: a rule or a path may call a field by its JSON key. */
  readonly word: Word;
  readonly target: Definition;
  /** A `parameter` is `{id}` in a path, and a `binding` is `path="id"` on its field. */
  readonly role: 'declaration' | 'use' | 'parameter' | 'binding';
}

/** Text that names are found in: a plain name, or a part of a string's value. */
interface Phrase {
  readonly text: string;
  readonly slice: (start: number, end?: number) => Phrase;
  readonly toWord: () => Word;
}

export function findOccurrences(names: Names): Occurrence[] {
  const finder = new Finder(names);
  for (const definition of names.all) finder.visit(definition);
  for (const rpc of names.checked.draft.rpcs) finder.visitPath(rpc);
  return withoutRepeats(finder.found);
}

/** A constant's string or a service's path is met once for each of its users. */
export function withoutRepeats(occurrences: readonly Occurrence[]): Occurrence[] {
  return [...groupBy(occurrences, ({ target }) => target).values()].flatMap((group) => [
    ...new Map(group.map((each) => [placeKey(each), each])).values(),
  ]);
}

export function placeKey({ word }: Occurrence): string {
  return `${word.start}:${word.file.path}`;
}

class Finder {
  readonly found: Occurrence[] = [];
  readonly #names: Names;

  constructor(names: Names) {
    this.#names = names;
  }

  visit(definition: Definition): void {
    const { name } = definition;
    if (isExtension(definition)) this.#add(name, this.#names.symbol(name.text));
    else this.#add(name, definition, 'declaration');
    for (const annotation of annotationsOf(definition)) this.#annotation(annotation, definition);
    for (const type of typesIn(definition)) this.#type(type, definition);
    for (const value of valuesIn(definition)) this.#value(phraseOf(value), definition);
    if (definition.kind === 'oneof') this.#typeMembers(definition);
  }

  visitPath(rpc: Rpc): void {
    const names = this.#names;
    const parameters = rpc.request?.parameters.filter((each) => each.in === 'path') ?? [];
    const owner = names.definitionOf(rpc);
    for (const holder of [owner, owner?.parent]) {
      const path = holder && this.#stringOf(annotationOf(holder, 'path'));
      if (!path) continue;
      for (const { 0: text, index } of path.text.matchAll(PATH_PARAMETER)) {
        const field = parameters.find(({ name }) => name === text)?.field;
        const word = path.slice(index, index + text.length).toWord();
        this.#add(word, field && names.definitionOf(field), 'parameter');
      }
    }
  }

  #add(word: Word, target: Definition | undefined, role: Occurrence['role'] = 'use'): void {
    if (target) this.found.push({ word, target, role });
  }

  #type({ name, arguments: typeArguments }: TypeNode, owner: Definition): void {
    // A struct's parameters are its first children.
    const parameters = owner.kind === 'struct' ? owner.node.parameters : [];
    const parameter = owner.children[parameters.findIndex(({ text }) => text === name.text)];
    const symbol = this.#names.symbol(name.text);
    // A constant called `date` leaves the built-in type in sight.
    this.#add(name, parameter ?? (symbol?.kind === 'const' ? undefined : symbol));
    for (const argument of typeArguments) this.#type(argument, owner);
  }

  /** A oneof's type members have no definition of their own, but may have rules and defaults. */
  #typeMembers(oneof: Definition & { kind: 'oneof' }): void {
    for (const node of oneof.node.body.members.filter(({ name }) => !name)) {
      const member = { ...oneof, kind: 'field' as const, node, name: node.type.name };
      for (const annotation of node.annotations) this.#annotation(annotation, member);
      for (const value of valuesIn(member)) this.#value(phraseOf(value), member);
    }
  }

  #annotation(annotation: AnnotationNode, owner: Definition): void {
    const { name, value } = annotation;
    if (!value) return;
    const isPolicy = owner.kind === 'rpc' || owner.kind === 'service';
    if (isPolicy && (name.text === 'auth' || ERROR_NAMING_ANNOTATIONS.includes(name.text))) {
      const words = 'groups' in value ? value.groups.flat() : [phraseOf(value).toWord()];
      for (const word of words) this.#add(word, this.#policyTarget(name.text, word.text));
      return;
    }
    if ('groups' in value) return;
    if (owner.kind === 'field' && name.text === 'compat_default') {
      const isName = value.kind === 'name' || this.#readsQuotedNames(owner);
      if (isName) this.#value(phraseOf(value), owner);
      return;
    }
    if (value.kind === 'name') this.#add(value, this.#constant(value.text));
    const text = this.#stringOf(annotation);
    if (text && name.text === 'validate') this.#rule(text, owner);
    if (text && name.text === 'path' && owner.kind === 'field') {
      this.#add(text.toWord(), owner, 'binding');
    }
  }

  #policyTarget(annotation: string, name: string): Definition | undefined {
    if (annotation === 'auth') return this.#names.scheme(name);
    const symbol = this.#names.symbol(name);
    return symbol?.kind === 'error' ? symbol : undefined;
  }

  /** `compat_default="RED"` is a name, unless the field holds text. */
  #readsQuotedNames(field: Definition): boolean {
    const kinds = this.#names.modelsOfField(field).map(({ type }) => type.kind);
    return kinds.some((kind) => ['enum', 'int', 'float', 'bool'].includes(kind));
  }

  #stringOf(annotation: AnnotationNode | undefined): Phrase | undefined {
    const value = annotation?.value;
    const literal = value && !('groups' in value) ? this.#names.stringBehind(value) : undefined;
    return literal && phraseOf(literal);
  }

  #constant(name: string): Definition | undefined {
    const symbol = this.#names.symbol(name);
    return symbol?.kind === 'const' ? symbol : undefined;
  }

  #member(enumName: string, name: string): Definition | undefined {
    return this.#names.membersOf(enumName).find((member) => member.name.text === name);
  }

  /** A constant, `Enum.MEMBER`, or as the default of `owner` a bare member. */
  #value(phrase: Phrase, owner?: Definition): void {
    const { text } = phrase;
    const whole = this.#constant(text) ?? (owner && this.#bareMember(owner, text));
    if (whole) return this.#add(phrase.toWord(), whole);
    for (let dot = text.lastIndexOf('.'); dot > 0; dot = text.lastIndexOf('.', dot - 1)) {
      const symbol = this.#names.symbol(text.slice(0, dot));
      if (symbol?.kind !== 'enum') continue;
      const member = phrase.slice(dot + 1);
      this.#add(phrase.slice(0, dot).toWord(), symbol);
      return this.#add(member.toWord(), this.#member(symbol.name.text, member.text));
    }
  }

  #bareMember(field: Definition, name: string): Definition | undefined {
    if (field.kind !== 'field') return undefined;
    const checked = this.#names.modelsOfField(field).map(({ type }) => typeName(type));
    const enumNames = [field.node.type.name.text, ...checked];
    return enumNames.map((enumName) => this.#member(enumName, name)).find(Boolean);
  }

  #rule(rule: Phrase, owner: Definition): void {
    const visit = (node: RuleNode): void => {
      const phrase = rule.slice(node.start, node.start + node.text.length);
      if (node.kind === 'name') this.#value(phrase);
      if (node.kind === 'call') this.#call(phrase);
      if (node.kind === 'self' && node.text !== '$') this.#field(phrase.slice('$.'.length), owner);
      node.operands.forEach(visit);
    };
    try {
      visit(parseRule(rule.text));
    } catch (error) {
      if (!(error instanceof RuleError)) throw error;
    }
  }

  #call(callee: Phrase): void {
    const name = oneOfTarget(this.#names.checked.scope, callee.text)?.name;
    if (name === undefined) return;
    const start = callee.text.indexOf(name, 'OneOf'.length);
    this.#add(callee.slice(start, start + name.length).toWord(), this.#names.symbol(name));
  }

  #field(phrase: Phrase, struct: Definition): void {
    const fields = this.#names.fieldsOf(struct);
    const field =
      fields.find(({ definition }) => definition.name.text === phrase.text) ??
      fields.find(({ jsonName }) => jsonName === phrase.text);
    this.#add(phrase.toWord(), field?.definition);
  }
}

/** With those of embeddings and of members that have no name. */
function typesIn({ kind, node }: Definition): TypeNode[] {
  if (kind === 'instance') return [node.target];
  if (kind === 'rpc') {
    return [node.request, ...node.responses.map(({ type }) => type)].filter((type) => !!type);
  }
  if (kind !== 'struct' && kind !== 'oneof' && kind !== 'union' && kind !== 'error') return [];
  const ofMembers = node.body?.members.map(({ type }) => type) ?? [];
  return kind === 'error' && node.type ? [node.type, ...ofMembers] : ofMembers;
}

function valuesIn({ kind, node }: Definition): ValueNode[] {
  const values = [
    ...(kind === 'const' ? [node.value] : []),
    ...(kind === 'field' ? [node.default] : []),
    ...(kind === 'union' ? node.body.members.flatMap(({ tags }) => tags) : []),
  ];
  return values.filter((value): value is ValueNode => value?.kind === 'name');
}

function phraseOf(value: ValueNode): Phrase {
  const isQuoted = value.kind === 'string';
  function part(text: string, offset: number): Phrase {
    function toWord(): Word {
      const end = offset + text.length;
      if (isQuoted) return { ...spanInString(value, offset, end), text };
      return { file: value.file, start: value.start + offset, end: value.start + end, text };
    }
    return { text, toWord, slice: (start, end) => part(text.slice(start, end), offset + start) };
  }
  return part(isQuoted ? stringValue(value) : value.text, 0);
}
