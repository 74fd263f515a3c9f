// The Go type of each type of the IDL, and the codec that reads and writes it.
import { idlMessages } from '../../../base/diagnostics/catalogue/idl.js';
import type { Composite, Field, NamedType, Rule, Type, Value } from '../../idl/model.js';
import { isComposite, leafOf, typeName } from '../../idl/types.js';
import type { Project } from './project.js';
import { quote } from './syntax.js';

export interface GoType {
  readonly text: string;
  readonly codec: string;
  /** Whether it can be nil. */
  readonly isNilable: boolean;
  /** For a pointer, the type that it points to. */
  readonly target?: string;
  /** For a named type, the type that it is defined as in the end. */
  readonly underlying?: string;
  /** For a `Nullable`, the type of its value. */
  readonly held?: GoType;
}

/** A field or a named type, either of which may have `go.type`. */
type Annotated = Pick<Field, 'type' | 'goType' | 'location'> &
  Partial<Pick<Field, 'default' | 'zeroIsAbsent'>>;

const INTEGERS =
  'int int8 int16 int32 uint uint8 uint16 uint32 uint64 byte rune time.Duration'.split(' ');

/** The scalars that `go.type` may narrow an `any` to, each with the kind of default that it takes. */
const ANY_SCALARS = new Map([
  ['string', 'string'],
  ['bool', 'bool'],
  ['float64', 'float'],
  ['int64', 'float'],
]);

const MAP_KEYS = { string: 'string', int: 'int64' };

/** How Go holds what is innermost in a type. */
interface Leaf {
  /** What `go.type` may name. The first is the default. */
  readonly choices: readonly [string, ...string[]];
  readonly codec: string;
  readonly isNilable: boolean;
  /** If `go.type` may also name a type of the user's own, the generic function that checks its kind. */
  readonly kindCheck?: string;
}

function leafIn(project: Project, type: Type): Leaf {
  const { names } = project;
  switch (type.kind) {
    case 'bool':
      return { choices: ['bool'], codec: 'boolType', isNilable: false, kindCheck: 'mustBeBool' };
    case 'int': {
      const codec = type.bigint ? 'wideIntType' : 'intType';
      return { choices: ['int64', ...INTEGERS], codec, isNilable: false, kindCheck: 'mustBeInt' };
    }
    case 'float': {
      const choices = ['float64', 'float32'] as const;
      return { choices, codec: 'floatType', isNilable: false, kindCheck: 'mustBeFloat' };
    }
    case 'string':
      return {
        choices: ['string'],
        codec: 'stringType',
        isNilable: false,
        kindCheck: 'mustBeString',
      };
    case 'bytes':
      return { choices: ['[]byte'], codec: 'bytesType', isNilable: true, kindCheck: 'mustBeBytes' };
    case 'file':
      return { choices: [names.fixed('File')], codec: 'fileType()', isNilable: false };
    case 'any':
      return {
        choices: ['any', 'json.RawMessage', ...ANY_SCALARS.keys()],
        codec: 'anyType',
        isNilable: true,
      };
    case 'enum': {
      const { table } = names.ofEnum(type.declaration);
      const codec = `${type.asString ? 'byName' : 'byNumber'}(${table})`;
      return { choices: [names.of(type.declaration)], codec, isNilable: false };
    }
    case 'struct':
      return { choices: [names.of(type.declaration)], codec: 'structType', isNilable: false };
    case 'oneof':
      return { choices: [names.of(type.declaration)], codec: 'oneofType', isNilable: false };
    case 'date':
      // The name of the type alone would not bring in its declaration.
      project.supportInUse.add('dateType');
      return {
        choices: [names.fixed('Date'), 'string'],
        codec: 'dateType()',
        isNilable: false,
        kindCheck: 'mustBeString',
      };
    case 'datetime':
      return { choices: ['time.Time'], codec: 'datetimeType()', isNilable: false };
    case 'stringEnum': {
      const { table } = names.ofEnum(type.declaration);
      return { choices: [names.of(type.declaration)], codec: table, isNilable: false };
    }
    case 'union':
      return {
        choices: [names.of(type.declaration)],
        codec: names.helper(type.declaration),
        isNilable: false,
      };
    case 'list':
    case 'map':
    case 'nullable':
      return leafIn(project, type.item);
  }
}

function goType(project: Project, type: Type, leaf?: string): GoType {
  if (type.named) return namedType(project, type.named);
  const { nullIsEmpty, takesZero, ...exact } = type;
  if (nullIsEmpty) return wrapped('nullIsEmpty', goType(project, exact, leaf));
  if (takesZero) return wrapped('takesZero', goType(project, exact, leaf));
  if (!('item' in type)) {
    const { choices, codec, isNilable } = leafIn(project, type);
    const text = leaf ?? choices[0];
    const plain = { text, codec, isNilable: isNilable && !isScalarAny(type, text) };
    return type.kind === 'file' ? nilable(plain) : plain;
  }
  const item = goType(project, type.item, leaf);
  switch (type.kind) {
    case 'nullable':
      return wrapped('nullable', nilable(item));
    case 'list':
      return container('[]', type.isSet ? 'setOf' : 'listOf', item);
    case 'map':
      return container(`map[${MAP_KEYS[type.key]}]`, 'mapOf', item);
  }
}

function isScalarAny({ kind }: Type, leaf: string): boolean {
  return kind === 'any' && ANY_SCALARS.has(leaf);
}

/** What a named type is declared as. */
export function baseOf(project: Project, named: NamedType): GoType {
  const { goType: written, location, base } = named;
  const { leaf, isPointer } = readGoType(project, { type: base, goType: written, location });
  if (isPointer && !('item' in base)) {
    const hint = "remove the '*', and make the fields that use this type optional instead";
    project.report(
      idlMessages.badGoType({ goType: written ?? '', type: typeName(base), at: location, hint }),
    );
  }
  return goType(project, base, leaf);
}

/** A named type whose codec leaves its rule out. */
function unruledType(project: Project, named: NamedType): GoType {
  const parent = named.base.named;
  const base = parent ? unruledType(project, parent) : baseOf(project, named);
  return { ...base, underlying: base.underlying ?? base.text, text: project.names.of(named) };
}

export function namedType(project: Project, named: NamedType): GoType {
  const type = unruledType(project, named);
  if (!named.rule) return type;
  const codec = `withRule(${bounded(type.codec, named.rule)}, ${project.names.helper(named)})`;
  return { ...type, codec };
}

/** Makes a codec check the size that a rule allows, before it reads any item. */
export function bounded(codec: string, rule: Rule | undefined): string {
  const limit = rule?.sizeLimit;
  return limit ? `atMost(${limit.max}, ${quote(limit.detail)}, ${codec})` : codec;
}

/** The rule that a field's struct checks. Any other is left to the codec of its named type. */
export function inlineRuleOf(field: Field): Rule | undefined {
  const isInline = field.ownRule ?? field.default ?? (field.isExtra || field.type.kind === 'any');
  return isInline ? field.rule : undefined;
}

function container(prefix: string, codec: string, item: GoType): GoType {
  return { text: prefix + item.text, codec: `${codec}(${item.codec})`, isNilable: true };
}

function wrapped(codec: string, type: GoType): GoType {
  return { ...type, codec: `${codec}(${type.codec})` };
}

function nilable(type: GoType): GoType {
  return type.isNilable
    ? type
    : { ...type, text: `*${type.text}`, isNilable: true, target: type.text };
}

/** The type of a response or an event. Structs, oneofs and unions go by pointer. */
export function resultType(project: Project, type: Type): GoType {
  const plain = goType(project, type);
  return isComposite(type) ? nilable(plain) : plain;
}

export function fieldType(project: Project, owner: Composite, field: Field): GoType {
  const { leaf, isPointer } = readGoType(project, field);
  const { named } = field.type;
  const type =
    named && inlineRuleOf(field) ? unruledType(project, named) : goType(project, field.type, leaf);
  if (field.isNullable && !field.required) {
    // A struct may hold itself.
    const held = isComposite(field.type) ? nilable(type) : type;
    return {
      text: `${project.names.fixed('Nullable')}[${held.text}]`,
      codec: type.codec,
      isNilable: false,
      held,
    };
  }
  if (field.zeroIsAbsent) return wrapped('zeroIsAbsent', type);
  if (field.type.kind === 'any' && field.required) {
    const isPlain = !isPointer && !field.isNullable && owner.kind === 'struct';
    return { ...(isPlain ? type : nilable(type)), codec: 'requiredAnyType' };
  }
  const isWholeUnion =
    field.type.kind === 'union' && owner.kind === 'struct' && owner.madeFor === 'request';
  const mayBeNil =
    isPointer ||
    isWholeUnion ||
    field.isNullable ||
    field.whenAbsent === 'stay' ||
    owner.kind !== 'struct';
  return mayBeNil ? nilable(type) : type;
}

/** `go.type` names the whole type or only what is inside it, with or without a leading `*`. */
function readGoType(project: Project, field: Annotated): { leaf?: string; isPointer?: boolean } {
  if (field.goType === undefined) return {};
  const written = field.goType.replace(/\s/g, '').replace('interface{}', 'any');
  const isPointer = written.startsWith('*');
  const pointee = written.slice(isPointer ? 1 : 0);
  const prefix = goType(project, field.type, '').text;
  const leaf = pointee.startsWith(prefix) ? pointee.slice(prefix.length) : pointee;

  const hint = objectionTo(project, field, leaf, isPointer && !prefix.endsWith('*'));
  if (hint === undefined) {
    const { choices, kindCheck } = leafIn(project, field.type);
    if (kindCheck && !choices.includes(leaf)) project.kindChecks.add(`${kindCheck}[${leaf}]`);
    return { leaf, isPointer };
  }
  const type = typeName(field.type);
  project.report(idlMessages.badGoType({ goType: field.goType, type, at: field.location, hint }));
  return {};
}

function objectionTo(
  project: Project,
  field: Annotated,
  leaf: string,
  isPointer: boolean,
): string | undefined {
  const inner = leafOf(field.type);
  const { choices, kindCheck } = leafIn(project, inner);
  const isNameable = kindCheck !== undefined;
  if (!choices.includes(leaf) && !(isNameable && /^[A-Z]\w*$/.test(leaf))) {
    const own = isNameable ? ', or an exported type that you declare in the package' : '';
    return `use ${choices.length > 1 ? 'one of ' : ''}${choices.join(', ')}${own}`;
  }
  if (!choices.includes(leaf) && isTakenByIdl(project, leaf, inner)) {
    return `the IDL declares ${leaf}, so give your own type another name`;
  }
  if (leaf === 'float32' && overflowsFloat32(field.default)) {
    return 'the default is too large for a float32';
  }
  if (inner.kind === 'any' && !holdsDefault(leaf, field.default)) {
    return `the default is not a value of the type ${leaf}`;
  }
  if (!isPointer) return undefined;
  if (field.zeroIsAbsent) {
    return "remove the '*', because 0 already means absent for this enum, or add a '?' to the type";
  }
  const canBeNil = goType(project, field.type, leaf).isNilable;
  return canBeNil ? "remove the '*', because this type can already be nil" : undefined;
}

/** An enum is an integer type, so it may hold an `int`. */
function isTakenByIdl({ api, names }: Project, name: string, leaf: Type): boolean {
  const enums = leaf.kind === 'int' ? [] : api.enums;
  const declarations = [
    ...api.constants,
    ...api.types,
    ...api.errors,
    ...api.stringEnums,
    ...api.namedTypes,
    ...enums,
  ];
  return declarations.some((declaration) => names.of(declaration) === name);
}

/** For an `any`. */
function holdsDefault(leaf: string, value: Value | undefined): boolean {
  if (!value || leaf === 'any') return true;
  if (leaf === 'int64') return value.kind === 'float' && Number.isSafeInteger(value.value);
  return ANY_SCALARS.get(leaf) === value.kind;
}

function overflowsFloat32(value: Value | undefined): boolean {
  return value?.kind === 'float' && !Number.isFinite(Math.fround(value.value));
}
