// The struct of each struct and oneof, and its methods.
import type { Composite, Field, Oneof, Value } from '../../idl/model.js';
import type { CodeWriter } from '../../emit/code-writer.js';
import { comment, deprecation, docComment } from './comments.js';
import { fieldType, type GoType } from './go-types.js';
import type { Project } from './project.js';
import type { RuleEmitter } from './rules.js';
import { quote, writeFunction, writeGroup, writeKeyed, writeMembers, type Row } from './syntax.js';

/** The keys that a struct tag can hold. */
const TAG_KEY = /^[\w$./:@-]+$/;

interface Member {
  readonly field: Field;
  readonly name: string;
  readonly type: GoType;
}

export class CompositeWriter {
  readonly #project: Project;
  readonly #out: CodeWriter;
  readonly #rules: RuleEmitter;
  readonly #composite: Composite;
  readonly #name: string;
  readonly #members: readonly Member[];

  constructor(project: Project, out: CodeWriter, rules: RuleEmitter, composite: Composite) {
    this.#project = project;
    this.#out = out;
    this.#rules = rules;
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
    this.#writeMethods();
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
      else for (const member of this.#members) this.#visitField(member);
    });
  }

  rows(): Row[] {
    const composite = this.#composite;
    return this.#members.map(({ field, name, type }): Row => {
      const rule = field.rule && `Rule: ${field.rule.text}`;
      const isOmitted = composite.kind === 'oneof' || field.whenAbsent === 'stay';
      const option = isOmitted && !field.writesNull ? ',omitempty' : '';
      const tag = TAG_KEY.test(field.jsonName) ? [`\`json:"${field.jsonName}${option}"\``] : [];
      return {
        comment: comment(field.doc, rule, deprecation(field)),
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
    this.#out.lines(docComment(composite.doc));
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
      const value = project.valueText(field.default);
      return type.target ? `${project.names.fixed('Ptr')}[${type.target}](${value})` : value;
    }
    if (field.type.kind !== 'struct' || field.whenAbsent === 'stay') return undefined;
    const held = field.type.declaration;
    if (!project.holdsDefaults(held)) return undefined;
    return `${type.target ? '' : '*'}${project.names.ofComposite(held).create}()`;
  }

  #writeMethods(): void {
    const out = this.#out;
    const name = this.#name;
    const failure = this.#project.names.fixed('ValidationError');
    const needs = this.#project.needs([this.#composite]);

    writeFunction(
      out,
      `Validate checks the rules at any depth, and returns a [*${failure}] if any fails.`,
      `(x *${name}) Validate() error`,
      `validate(${['x', ...needs].join(', ')})`,
    );
    writeFunction(
      out,
      'MarshalJSON writes the wire format.',
      `(x ${name}) MarshalJSON() ([]byte, error)`,
      'marshal(&x)',
    );
    writeFunction(
      out,
      'UnmarshalJSON reads the wire format. It checks types, but not rules.',
      `(x *${name}) UnmarshalJSON(text []byte) error`,
      'unmarshal(text, x)',
    );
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
      out.indented(() => this.#visitField(member));
    }
    out.line('}');
  }

  #visitField({ field, name, type }: Member): void {
    const fallback = field.default && this.#fallback(field.default, type);
    const limit = field.rule?.sizeLimit;
    const codec = limit
      ? `atMost(${limit.max}, ${quote(limit.detail)}, ${type.codec})`
      : type.codec;
    const parameters = [quote(field.jsonName), `&x.${name}`, codec, fallback];
    const call = `v.${visitMethod(field)}(${parameters.filter(Boolean).join(', ')})`;
    if (field.rule) this.#rules.writeChecks(this.#out, call, field, { code: `x.${name}`, type });
    else this.#out.line(call);
  }

  /** An untyped constant would be an `int`, which may have only 32 bits. */
  #fallback(value: Value, type: GoType): string {
    const text = this.#project.valueText(value);
    const isWide = value.kind === 'int' && BigInt.asIntN(32, value.value) !== value.value;
    return isWide ? `${type.target ?? type.text}(${text})` : text;
  }
}

function visitMethod({ whenAbsent, required, writesNull }: Field): string {
  switch (whenAbsent) {
    case 'refuse':
      return 'required';
    case 'stay':
      return writesNull ? 'orNull' : 'optional';
    case 'zero':
      return 'orZero';
    case 'default':
      return required ? 'requiredOrDefault' : 'orDefault';
  }
}
