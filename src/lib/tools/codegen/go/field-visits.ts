// The statements of a `visit` method, which name each field with its type, presence and rule.
import type { Field, Struct } from '../../idl/model.js';
import type { CodeWriter } from '../../emit/code-writer.js';
import { bounded, inlineRuleOf, type GoType } from './go-types.js';
import type { Project } from './project.js';
import type { FieldSubject, Subject } from './rule-expressions.js';
import { writeBranches, type RuleEmitter } from './rules.js';
import { quote } from './syntax.js';

export interface Member {
  readonly field: Field;
  readonly name: string;
  readonly type: GoType;
}

export class FieldVisits {
  readonly #project: Project;
  readonly #out: CodeWriter;
  readonly #rules: RuleEmitter;

  constructor(project: Project, out: CodeWriter, rules: RuleEmitter) {
    this.#project = project;
    this.#out = out;
    this.#rules = rules;
  }

  writeStruct(struct: Struct, members: readonly Member[]): void {
    const out = this.#out;
    const extra = members.find(({ field }) => field.isExtra);
    const declared = members.filter((member) => member !== extra);
    // These rules are about the struct as a whole, so their issues point at it.
    const wholeRules = [
      extra ? this.#rules.branchesOf(extra.field.rule, extra.field.location, subjectOf(extra)) : [],
      struct.rule
        ? this.#rules.branchesOf(struct.rule, struct.location, this.#whole(struct, members))
        : [],
    ].filter((branches) => branches.length > 0);

    if (wholeRules.length > 0) out.line('before := v.mismatches');
    for (const member of declared) this.writeField(member);
    if (extra) {
      const keys = declared.map(({ field }) => field.jsonName);
      const codec = bounded(extra.type.codec, extra.field.rule);
      out.line(`visitExtras(${['v', `&x.${extra.name}`, codec, ...keys.map(quote)].join(', ')})`);
    }
    if (struct.isClosed) {
      out.line(
        `refuseOthers(${['v', ...declared.map(({ field }) => quote(field.jsonName))].join(', ')})`,
      );
    }
    if (wholeRules.length === 0) return;
    out.block('if v.checksSince(before) {', () => {
      for (const branches of wholeRules) writeBranches(out, branches);
    });
  }

  writeField(member: Member): void {
    const out = this.#out;
    const { field, name, type } = member;
    const rule = inlineRuleOf(field);
    const parameters = [
      quote(field.jsonName),
      `&x.${name}`,
      bounded(type.codec, rule),
      this.#fallback(member),
    ];
    const call = `${callOpening(field)}${parameters.filter(Boolean).join(', ')})`;
    const subject = subjectOf(member);
    const branches = this.#rules.branchesOf(rule, field.location, subject);
    if (branches.length === 0) return out.line(call);
    // Rules skip absent fields.
    const mayBeAbsent = field.whenAbsent === 'stay' && !field.isNullable && !rule?.runsWhenAbsent;
    const guard = mayBeAbsent ? ` && ${subject.isPresent}` : '';
    out.block(`if ${call}${guard} {`, () => writeBranches(out, branches, field.jsonName));
  }

  #whole(struct: Struct, members: readonly Member[]): Subject {
    const target = this.#project.names.of(struct);
    const type = { text: `*${target}`, target, codec: 'structType', isNilable: true };
    return {
      code: 'x',
      type,
      fields: new Map(members.map((member) => [member.field, subjectOf(member)])),
    };
  }

  #fallback({ field, type }: Member): string | undefined {
    if (hasEmptyFallback(field)) return 'emptyValue{}';
    const value = field.default;
    if (!value) return undefined;
    const text = this.#project.valueText(value, field.type);
    // An untyped constant would be an `int`, which may have only 32 bits.
    const isWide = value.kind === 'int' && BigInt.asIntN(32, value.value) !== value.value;
    return isWide ? `${type.held?.text ?? type.target ?? type.text}(${text})` : text;
  }
}

function subjectOf({ field, name, type }: Member): FieldSubject {
  const code = `x.${name}`;
  if (type.held) {
    const isPresent = `${code}.hasValue()`;
    return { code: `${code}.value`, type: type.held, isPresent, isAbsent: `!${isPresent}` };
  }
  const none = field.zeroIsAbsent ? '0' : 'nil';
  return { code, type, isPresent: `${code} != ${none}`, isAbsent: `${code} == ${none}` };
}

/** In any other field, the default `[]` or `{}` is just the zero value. */
function hasEmptyFallback({ defaultsToEmpty, required, isNullable }: Field): boolean {
  return defaultsToEmpty && (required || isNullable);
}

function callOpening(field: Field): string {
  const { whenAbsent, required, writesNull, isNullable } = field;
  if (isNullable) return required ? 'visitRequiredNullable(v, ' : 'visitNullable(v, ';
  switch (hasEmptyFallback(field) ? 'default' : whenAbsent) {
    case 'refuse':
      return 'v.required(';
    case 'stay':
      return writesNull ? 'v.orNull(' : 'v.optional(';
    case 'zero':
      return 'v.orZero(';
    case 'default':
      return required ? 'v.requiredOrDefault(' : 'v.orDefault(';
  }
}
