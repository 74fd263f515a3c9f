import type { Enum, EnumMember, StringEnum, StringEnumMember } from '../../idl/model.js';
import type { CodeWriter } from '../../emit/code-writer.js';
import { comment, deprecation, docComment } from './comments.js';
import { writeEnumAliases } from './go-spring-names.js';
import type { Project } from './project.js';
import { quote, writeFunction, writeGroup } from './syntax.js';

export function writeEnum(project: Project, out: CodeWriter, declaration: Enum): void {
  const { names } = project;
  const type = names.of(declaration);
  const { oneOf, parse, table } = names.ofEnum(declaration);
  const constants = declaration.members.map((member) => ({
    comment: comment(member.doc, member.description, deprecation(member)),
    cells: [names.of(member), type, `= ${member.value}`],
  }));
  const entries = declaration.members.map((m) => `{${m.value}, ${quote(m.name)}},`);

  out.gap();
  out.lines([...docComment(declaration.doc), `type ${type} int64`, '']);
  if (constants.length > 0) writeGroup(out, 'const', constants);
  out.gap();
  if (entries.length === 0) out.line(`var ${table} = newEnum(nil)`);
  else out.block(`var ${table} = newEnum([]enumMember{`, () => out.lines(entries), '})');

  writeFunction(
    out,
    `${oneOf} reports whether x is a member.`,
    `${oneOf}(x ${type}) bool`,
    `${table}.has(int64(x))`,
  );
  out.gap();
  out.line(`// ${parse} returns the member with this name, if there is one.`);
  out.block(`func ${parse}(name string) (${type}, bool) {`, () => {
    out.lines([`value, ok := ${table}.parse(name)`, `return ${type}(value), ok`]);
  });
  writeFunction(
    out,
    'String returns the name of x, or else its number.',
    `(x ${type}) String() string`,
    `${table}.format(int64(x))`,
  );
  writeMessages(project, out, declaration, 'name', 'x.String()');
  writeEnumAliases(project, out, declaration);
}

export function writeStringEnum(project: Project, out: CodeWriter, declaration: StringEnum): void {
  const { names } = project;
  const type = names.of(declaration);
  const { oneOf, table } = names.ofEnum(declaration);
  const constants = declaration.members.map((member) => ({
    comment: comment(member.doc, member.description, deprecation(member)),
    cells: [names.of(member), type, `= ${quote(member.text)}`],
  }));
  const entries = declaration.members.map((member) => `${names.of(member)},`);

  out.gap();
  out.lines([...docComment(declaration.doc), `type ${type} string`, '']);
  writeGroup(out, 'const', constants);
  out.gap();
  out.block(`var ${table} = newStringEnum([]${type}{`, () => out.lines(entries), '})');
  writeFunction(
    out,
    `${oneOf} reports whether x is a member.`,
    `${oneOf}(x ${type}) bool`,
    `${table}.has(string(x))`,
  );
  writeMessages(project, out, declaration, 'text', 'string(x)');
}

function writeMessages(
  { names }: Project,
  out: CodeWriter,
  declaration: Enum | StringEnum,
  fallbackName: string,
  fallback: string,
): void {
  const members: readonly (EnumMember | StringEnumMember)[] = declaration.members;
  const described = members.filter((member) => member.description !== undefined);
  if (described.length === 0) return;
  out.gap();
  out.line(`// Message returns the errmsg or desc of x, or else its ${fallbackName}.`);
  out.block(`func (x ${names.of(declaration)}) Message() string {`, () => {
    out.line('switch x {');
    for (const member of described) {
      out.line(`case ${names.of(member)}:`);
      out.indented(() => out.line(`return ${quote(member.description ?? '')}`));
    }
    out.lines(['}', `return ${fallback}`]);
  });
}
