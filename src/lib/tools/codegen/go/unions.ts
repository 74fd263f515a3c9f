// A union is a struct with a field for each member, in the order that its codec lists them.
import type { Union, UnionMember } from '../../idl/model.js';
import { leafOf, typeName } from '../../idl/types.js';
import type { CodeWriter } from '../../emit/code-writer.js';
import { comment, docComment } from './comments.js';
import { fieldType } from './go-types.js';
import { writeJsonMethods, writeValidate } from './methods.js';
import type { Project } from './project.js';
import {
  floatText,
  quote,
  stringList,
  writeGroup,
  writeKeyed,
  writeMembers,
  type Pair,
  type Row,
} from './syntax.js';

export function writeUnion(project: Project, out: CodeWriter, union: Union): void {
  const { names } = project;
  const [name, codec] = [names.of(union), names.helper(union)];
  const rows = union.fields.map((field): Row => ({
    comment: comment(field.doc),
    cells: [names.field(union, field), fieldType(project, union, field).text],
  }));
  if (union.tag !== undefined) {
    const { field, type } = names.ofUnionTag(union);
    const usage = `${field} travels as ${quote(union.tag)}. Left empty, it follows from the member.`;
    rows.push({ comment: comment(usage), cells: [field, type] });
  }

  out.gap();
  out.lines(docComment(`${name} is a union: exactly one of its members is not nil.`, union.doc));
  writeMembers(out, `type ${name} struct`, rows);
  if (union.tag !== undefined) writeTags(project, out, union);
  writeValidate(project, out, `*${name}`, codec, project.needs([union]));
  writeJsonMethods(out, name, codec);
  out.gap();
  if (union.tag === undefined) writeUntaggedCodec(project, out, union);
  else writeTaggedCodec(project, out, union, union.tag);
}

function writeTags({ names }: Project, out: CodeWriter, union: Union): void {
  const { type, constants } = names.ofUnionTag(union);
  const rows = [...constants].map(([tag, constant]) => ({
    cells: [constant, type, `= ${quote(tag)}`],
  }));
  out.gap();
  out.lines([`// ${type} chooses a member of [${names.of(union)}].`, `type ${type} string`, '']);
  writeGroup(out, 'const', rows);
}

function writeTaggedCodec({ names }: Project, out: CodeWriter, union: Union, key: string): void {
  const members = union.members.map(({ field: { type }, tags, tagField }) => {
    const own = tagField && type.kind === 'struct' && names.field(type.declaration, tagField);
    return `{tags: ${stringList(tags)}${own ? `, tagField: ${quote(own)}` : ''}},`;
  });
  const opening = `var ${names.helper(union)} = &taggedUnion{${quote(key)}, []taggedMember{`;
  out.block(opening, () => out.lines(members), '}}');
}

function writeUntaggedCodec(project: Project, out: CodeWriter, union: Union): void {
  const codec = project.names.helper(union);
  function writeAll(): void {
    for (const member of union.members) {
      const pairs = descriptionOf(project, union, member);
      if (member.field.type.kind === 'struct') out.block('{', () => writeKeyed(out, pairs), '},');
      else out.line(`{${pairs.map((pair) => pair.join(': ')).join(', ')}},`);
    }
  }
  const options = union.isExclusive ? ['isExclusive: true'] : [];
  if (union.fields.every(({ type }) => leafOf(type).kind !== 'union')) {
    return out.block(
      `var ${codec} = &untaggedUnion{${[...options, 'members'].join(', ')}: []untaggedMember{`,
      writeAll,
      '}}',
    );
  }
  out.lines([`var ${codec} = &untaggedUnion{${options.join()}}`, '']);
  out.line("// A union may hold itself, which a variable's initializer cannot.");
  out.block('func init() {', () => out.block(`${codec}.members = []untaggedMember{`, writeAll));
}

function descriptionOf(project: Project, union: Union, member: UnionMember): Pair[] {
  const { field, kinds, requiredKeys, constants } = member;
  const pairs: Pair[] = [
    ['name', quote(typeName(field.type))],
    ['kinds', kinds.map((kind) => `${kind}JSON`).join(' | ')],
    ['codec', fieldType(project, union, field).codec],
  ];
  const fields = field.type.kind === 'struct' ? field.type.declaration.fields : undefined;
  if (fields?.every(({ isExtra }) => !isExtra)) {
    pairs.push(['keys', stringList(fields.map(({ jsonName }) => jsonName))]);
  }
  if (requiredKeys.length > 0) pairs.push(['required', stringList(requiredKeys)]);
  const entries = [...constants].map(
    ([key, only]) => `${quote(key)}: ${typeof only === 'string' ? quote(only) : floatText(only)}`,
  );
  if (entries.length > 0) pairs.push(['constants', `map[string]any{${entries.join(', ')}}`]);
  return pairs;
}
