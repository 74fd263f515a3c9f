// The struct of each struct and oneof, and its methods.
import type { Oneof, Struct } from '../../idl/model.js';
import type { CodeWriter } from '../../emit/code-writer.js';
import { comment, deprecation, docComment } from './comments.js';
import { FieldVisits, type Member } from './field-visits.js';
import { writeAccessors } from './go-spring-names.js';
import { fieldType } from './go-types.js';
import { writeJsonMethods, writeValidate } from './methods.js';
import type { Project } from './project.js';
import type { RuleEmitter } from './rules.js';
import { quote, writeFunction, writeGroup, writeKeyed, writeMembers, type Row } from './syntax.js';

/** The keys that a struct tag can hold. */
const TAG_KEY = /^[\w$./:@-]+$/;

export class CompositeWriter {
  readonly #project: Project;
  readonly #out: CodeWriter;
  readonly #visits: FieldVisits;
  readonly #composite: Struct | Oneof;
  readonly #name: string;
  readonly #members: readonly Member[];

  constructor(project: Project, out: CodeWriter, rules: RuleEmitter, composite: Struct | Oneof) {
    this.#project = project;
    this.#out = out;
    this.#visits = new FieldVisits(project, out, rules);
    this.#composite = composite;
    this.#name = project.names.of(composite);
    this.#members = composite.fields.map((field) => ({
      field,
      name: project.names.field(composite, field),
      type: fieldType(project, composite, field),
    }));
  }

  write(): void {
    const composite = this.#composite;
    this.#writeStruct();
    if (composite.kind === 'oneof') this.#writeTags(composite);
    this.writeConstructor();
    const needs = this.#project.needs([composite]);
    writeValidate(this.#project, this.#out, `*${this.#name}`, 'structType', needs);
    writeJsonMethods(this.#out, this.#name, 'structType');
    writeAccessors(this.#project, this.#out, composite, this.#members);
    this.writeVisit();
  }

  /** The struct that holds a request of another type. Users never see it. */
  writeWrapper(): void {
    const out = this.#out;
    const rows = this.#members.map(({ name, type }) => ({ cells: [name, type.text] }));
    out.gap();
    writeMembers(out, `type ${this.#name} struct`, rows);
    writeFunction(out, undefined, `(x *${this.#name}) unwrapped() any`, 'x.Body');
    this.writeVisit();
  }

  writeVisit(): void {
    const composite = this.#composite;
    this.#out.gap();
    this.#out.block(`func (x *${this.#name}) visit(v *visitor) {`, () => {
      if (composite.kind === 'oneof') this.#visitOneof(composite);
      else this.#visits.writeStruct(composite, this.#members);
    });
  }

  rows(): Row[] {
    const composite = this.#composite;
    return this.#members.map(({ field, name, type }): Row => {
      const rule = field.rule && `Rule: ${field.rule.text}`;
      const isOmitted = composite.kind === 'oneof' || field.whenAbsent === 'stay';
      const omission = type.held ? ',omitzero' : ',omitempty';
      const key = field.isExtra ? '-' : field.jsonName;
      const option = isOmitted && !field.writesNull ? omission : '';
      const tag = TAG_KEY.test(key) ? [`\`json:"${key}${option}"\``] : [];
      const usage = field.isExtra && `${name} holds the properties that no other field has.`;
      return {
        comment: comment(field.doc || usage, rule, deprecation(field)),
        cells: [name, type.text, ...tag],
      };
    });
  }

  #writeStruct(): void {
    const composite = this.#composite;
    const rows = this.rows();
    if (composite.kind === 'oneof') {
      const { tagType } = this.#project.names.ofComposite(composite);
      rows.unshift({
        comment: comment('FieldType names the member. Left empty, it is the one that is not nil.'),
        cells: ['FieldType', tagType, `\`json:"${composite.tag}"\``],
      });
    }
    this.#out.gap();
    const rule = composite.kind === 'struct' && composite.rule && `Rule: ${composite.rule.text}`;
    this.#out.lines(docComment(composite.doc, rule));
    writeMembers(this.#out, `type ${this.#name} struct`, rows);
  }

  #writeTags(oneof: Oneof): void {
    const out = this.#out;
    const { names } = this.#project;
    const { tagType } = names.ofComposite(oneof);
    const rows = oneof.fields.map((field) => ({
      cells: [names.tag(oneof, field), tagType, `= ${quote(field.jsonName)}`],
    }));
    out.gap();
    out.line(`// ${tagType} names a member of [${this.#name}].`);
    out.lines([`type ${tagType} string`, '']);
    writeGroup(out, 'const', rows);
  }

  writeConstructor(): void {
    const out = this.#out;
    const { create } = this.#project.names.ofComposite(this.#composite);
    const members = this.#composite.kind === 'struct' ? this.#members : [];
    const pairs = members.flatMap((member) => {
      const value = this.#initialValue(member);
      return value === undefined ? [] : [[member.name, value] as const];
    });
    out.gap();
    out.line(
      `// ${create} returns a new ${this.#name}${pairs.length > 0 ? ' with its defaults' : ''}.`,
    );
    out.block(`func ${create}() *${this.#name} {`, () => {
      out.block(`return &${this.#name}{`, () => writeKeyed(out, pairs));
    });
  }

  #initialValue({ field, type }: Member): string | undefined {
    const project = this.#project;
    if (field.default) {
      const value = project.valueText(field.default, field.type);
      if (type.held) return `${project.names.fixed('NullableOf')}[${type.held.text}](${value})`;
      return type.target ? `${project.names.fixed('Ptr')}[${type.target}](${value})` : value;
    }
    if (field.type.kind !== 'struct' || field.whenAbsent === 'stay' || field.isNullable) {
      return undefined;
    }
    const held = field.type.declaration;
    if (!project.holdsDefaults(held)) return undefined;
    return `${type.target ? '' : '*'}${project.names.ofComposite(held).create}()`;
  }

  #visitOneof(oneof: Oneof): void {
    const out = this.#out;
    const { names } = this.#project;
    const choices = this.#members.map(
      ({ field, name }) => `{${names.tag(oneof, field)}, x.${name} != nil},`,
    );
    out.block(`choices := []choice[${names.ofComposite(oneof).tagType}]{`, () =>
      out.lines(choices),
    );
    out.line(`switch choose(v, ${quote(oneof.tag)}, &x.FieldType, choices) {`);
    for (const member of this.#members) {
      out.line(`case ${names.tag(oneof, member.field)}:`);
      out.indented(() => this.#visits.writeField(member));
    }
    out.line('}');
  }
}
