// What Go-Spring's generators declare, so that code written for them compiles. Nothing else needs
// these names, so one that is taken is left out.
import type { CodeWriter } from '../../emit/code-writer.js';
import type { Enum, EnumMember, Oneof, Struct } from '../../idl/model.js';
import { isComposite } from '../../idl/types.js';
import type { Member } from './field-visits.js';
import type { Project } from './project.js';
import { quote, writeFunction, writeKeyed, type Pair } from './syntax.js';

function writeAlias(project: Project, out: CodeWriter, alias: string, type: string): boolean {
  if (!project.names.claim(alias)) return false;
  out.gap();
  out.lines([`// ${alias} is Go-Spring's name for [${type}].`, `type ${alias} = ${type}`]);
  return true;
}

export function writeEnumAliases(project: Project, out: CodeWriter, declaration: Enum): void {
  const { names } = project;
  const { members } = declaration;
  const type = names.of(declaration);

  function writeMap(
    suffix: string,
    doc: string,
    mapType: string,
    pairOf: (member: EnumMember) => Pair,
  ): void {
    const name = `${type}_${suffix}`;
    if (!names.claim(name)) return;
    out.gap();
    out.line(`// ${name} has ${doc}.`);
    if (members.length === 0) return out.line(`var ${name} = ${mapType}{}`);
    out.block(`var ${name} = ${mapType}{`, () => writeKeyed(out, members.map(pairOf)));
  }

  const texts = `map[${type}]string`;
  writeMap('name', 'the name of each member', texts, (m) => [String(m.value), quote(m.name)]);
  writeMap('value', 'the members by name', `map[string]${type}`, (m) => [
    quote(m.name),
    String(m.value),
  ]);
  if (members.some(({ description }) => description !== undefined)) {
    writeMap('message', 'the message of each member', texts, (m) => [
      String(m.value),
      quote(m.description ?? m.name),
    ]);
  }
  const oneOf = `OneOf${type}AsString`;
  if (writeAlias(project, out, `${type}AsString`, type) && names.claim(oneOf)) {
    const result = `${names.ofEnum(declaration).oneOf}(x)`;
    writeFunction(
      out,
      `${oneOf} reports whether x is a member.`,
      `${oneOf}(x ${type}) bool`,
      result,
    );
  }
}

export function writeAccessors(
  project: Project,
  out: CodeWriter,
  composite: Struct | Oneof,
  members: readonly Member[],
): void {
  const { names } = project;
  const owner = names.of(composite);
  const fieldNames = new Set(members.map(({ name }) => name));
  const isFree = (method: string): boolean =>
    !fieldNames.has(method) && names.claim(`${owner}.${method}`);

  function writeGetter(name: string, type: string): void {
    if (!isFree(`Get${name}`)) return;
    out.gap();
    out.line(`// Get${name} returns ${name}, or its zero value if x is nil.`);
    out.block(`func (x *${owner}) Get${name}() (value ${type}) {`, () => {
      out.block('if x != nil {', () => out.line(`value = x.${name}`));
      out.line('return value');
    });
  }

  function writeSetter(name: string, type: string, statements: readonly string[]): void {
    if (!isFree(`Set${name}`)) return;
    out.gap();
    out.line(`// Set${name} sets ${name}, unless x is nil.`);
    out.block(`func (x *${owner}) Set${name}(value ${type}) {`, () => {
      out.block('if x != nil {', () => out.lines(statements));
    });
  }

  if (composite.kind === 'oneof') {
    const { tagType } = names.ofComposite(composite);
    writeGetter('FieldType', tagType);
    writeSetter('FieldType', tagType, ['x.FieldType = value']);
    writeAlias(project, out, `${tagType}AsString`, tagType);
  }
  for (const { field, name, type } of members) {
    // A scalar that may be absent is given by value.
    const scalar = isComposite(field.type) || field.type.kind === 'file' ? undefined : type.target;
    const statements = [`x.${name} = ${scalar ? '&' : ''}value`];
    if (composite.kind === 'oneof') statements.push(`x.FieldType = ${names.tag(composite, field)}`);
    writeGetter(name, type.text);
    writeSetter(name, scalar ?? type.text, statements);
  }
}

/** `hasServer` is whether the package has an interface for the rpcs outside any service. */
export function writeServerAliases(project: Project, out: CodeWriter, hasServer: boolean): void {
  const { names } = project;
  if (hasServer) {
    writeAlias(project, out, names.server.replace(/Server_*$/, 'Service'), names.server);
  }

  function writeHelper(
    name: string,
    own: string,
    signature: string,
    body: (callee: string) => string,
  ): void {
    if (!names.claim(name)) return;
    out.gap();
    out.line(`// ${name} is Go-Spring's name for [${names.fixed(own)}].`);
    out.block(`func ${name}${signature} {`, () => out.line(body(names.fixed(own))));
  }

  writeHelper(
    'GetReq',
    'HTTPRequest',
    '(ctx context.Context) *http.Request',
    (own) => `return ${own}(ctx)`,
  );
  writeHelper(
    'GetHeader',
    'RequestHeader',
    '(ctx context.Context, name string) string',
    (own) => `return ${own}(ctx, name)`,
  );
  writeHelper(
    'SetHTTPCode',
    'SetStatus',
    '(ctx context.Context, status int)',
    (own) => `${own}(ctx, status)`,
  );
}
