// The Go type of each type of the IDL, and the codec that reads and writes it.
import { idlMessages } from '../../../base/diagnostics/catalogue/idl.js';
import { capitalized } from '../../../base/casing.js';
import type { Composite, Field, Type, Value } from '../../idl/model.js';
import { isBigint, isComposite, leafOf, typeName } from '../../idl/types.js';
import type { Project } from './project.js';

export interface GoType {
  readonly text: string;
  readonly codec: string;
  /** Whether it can be nil. */
  readonly isNilable: boolean;
  /** For a pointer, the type that it points to. */
  readonly target?: string;
}

const INTEGERS = 'int64 int int8 int16 int32 uint uint8 uint16 uint32 uint64 byte rune'.split(' ');

/** What `go.type` may name. The first is the default. */
const LEAVES: Partial<Record<Type['kind'], readonly string[]>> = {
  bool: ['bool'],
  int: [...INTEGERS, 'time.Duration'],
  float: ['float64', 'float32'],
  string: ['string'],
  bytes: ['[]byte'],
  any: ['any', 'json.RawMessage'],
};

/** These may also be a type that the user declares beside the generated files. */
const NAMEABLE: readonly Type['kind'][] = ['bool', 'int', 'float', 'string', 'bytes'];

function leafChoices({ names }: Project, leaf: Type): readonly string[] {
  return 'declaration' in leaf ? [names.of(leaf.declaration)] : (LEAVES[leaf.kind] ?? []);
}

function goType(project: Project, type: Type, leaf?: string): GoType {
  if ('item' in type) {
    const item = goType(project, type.item, leaf);
    if (type.kind === 'nullable') return wrapped('nullable', nilable(item));
    if (type.kind === 'list') return container('[]', 'listOf', item);
    return container(type.key === 'int' ? 'map[int64]' : 'map[string]', 'mapOf', item);
  }
  const text = leaf ?? leafChoices(project, type)[0] ?? '';
  const isNilable = type.kind === 'any' || type.kind === 'bytes';
  return { text, codec: leafCodec(project, type), isNilable };
}

function leafCodec({ names }: Project, type: Type): string {
  if (type.kind !== 'enum') return isBigint(type) ? 'wideIntType' : `${type.kind}Type`;
  return `${type.asString ? 'byName' : 'byNumber'}(${names.ofEnum(type.declaration).table})`;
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

/** The type of a response or an event. Structs and oneofs go by pointer. */
export function resultType(project: Project, type: Type): GoType {
  const plain = goType(project, type);
  return isComposite(type) ? nilable(plain) : plain;
}

export function fieldType(project: Project, owner: Composite, field: Field): GoType {
  const { leaf, isPointer } = readGoType(project, field);
  const type = goType(project, field.type, leaf);
  if (field.zeroIsAbsent) return wrapped('zeroIsAbsent', type);
  if (field.type.kind === 'any' && field.required) return { ...type, codec: 'requiredAnyType' };
  const mayBeNil = isPointer || field.whenAbsent === 'stay' || owner.kind === 'oneof';
  return mayBeNil ? nilable(type) : type;
}

/** `go.type` names the whole type or only what is inside it, with or without a leading `*`. */
function readGoType(project: Project, field: Field): { leaf?: string; isPointer?: boolean } {
  if (field.goType === undefined) return {};
  const written = field.goType.replace(/\s/g, '').replace('interface{}', 'any');
  const isPointer = written.startsWith('*');
  const pointee = written.slice(isPointer ? 1 : 0);
  const prefix = goType(project, field.type, '').text;
  const leaf = pointee.startsWith(prefix) ? pointee.slice(prefix.length) : pointee;

  const hint = objectionTo(project, field, leaf, isPointer && !prefix.endsWith('*'));
  if (hint === undefined) {
    const inner = leafOf(field.type);
    const isOwn = !leafChoices(project, inner).includes(leaf);
    if (isOwn) project.kindChecks.add(`mustBe${capitalized(inner.kind)}[${leaf}]`);
    return { leaf, isPointer };
  }
  const type = typeName(field.type);
  project.report(idlMessages.badGoType({ goType: field.goType, type, at: field.location, hint }));
  return {};
}

function objectionTo(
  project: Project,
  field: Field,
  leaf: string,
  isPointer: boolean,
): string | undefined {
  const inner = leafOf(field.type);
  const choices = leafChoices(project, inner);
  const isNameable = NAMEABLE.includes(inner.kind);
  if (!choices.includes(leaf) && !(isNameable && /^[A-Z]\w*$/.test(leaf))) {
    const own = isNameable ? ', or an exported type that you declare in the package' : '';
    return `it can name ${choices.join(', ')}${own}`;
  }
  if (!choices.includes(leaf) && isTakenByIdl(project, leaf, inner)) {
    return `the IDL declares ${leaf}, so give your own type another name`;
  }
  if (leaf === 'float32' && overflowsFloat32(field.default)) return 'its default is too large';
  if (!isPointer) return undefined;
  if (field.zeroIsAbsent) return "leave out the '*', since 0 means absent here, or add a '?'";
  const canBeNil = goType(project, field.type).isNilable;
  return canBeNil ? "leave out the '*', since this type can be nil already" : undefined;
}

/** An enum is an integer type, so it may hold an `int`. */
function isTakenByIdl({ api, names }: Project, name: string, leaf: Type): boolean {
  const declarations = [...api.constants, ...api.types, ...(leaf.kind === 'int' ? [] : api.enums)];
  return declarations.some((declaration) => names.of(declaration) === name);
}

function overflowsFloat32(value: Value | undefined): boolean {
  return value?.kind === 'float' && !Number.isFinite(Math.fround(value.value));
}
