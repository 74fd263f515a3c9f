import { idlMessages } from '../../../base/diagnostics/catalogue/idl.js';
import type { Field } from '../../idl/model.js';
import type { CodeWriter } from '../../emit/code-writer.js';
import { toGoPatterns, UntranslatablePattern } from './patterns.js';
import type { Project } from './project.js';
import { ExpressionEmitter, type RuleContext, type Subject } from './rule-expressions.js';
import { quote, rawQuote, writeGroup, writeMembers } from './syntax.js';

/** Writes the checks of fields, and gathers the regular expressions and validators that they use. */
export class RuleEmitter {
  readonly #project: Project;
  /** From each Go pattern to its variable. */
  readonly #patterns = new Map<string, string>();
  /** From each custom validator to its Go type. */
  readonly #validators = new Map<string, string>();

  constructor(project: Project) {
    this.#project = project;
  }

  /** `visit` is the call that visits the field, and says whether to check it. */
  writeChecks(out: CodeWriter, visit: string, field: Field, subject: Subject): void {
    const checks = field.rule?.checks ?? [];
    const context: RuleContext = {
      patterns: (source, flags) => this.#patternsFor(field, source, flags),
      validator: (name, parameters) => this.#validatorFor(field, name, parameters),
    };
    const emitter = new ExpressionEmitter(this.#project, context, subject);
    out.block(`if ${visit}${presenceGuard(field, subject)} {`, () => {
      for (const [index, { expression, detail }] of checks.entries()) {
        out.line(`${index > 0 ? '} else ' : ''}if ${emitter.failure(expression)} {`);
        out.indented(() => out.line(`v.refuse(${quote(field.jsonName)}, ${quote(detail)})`));
      }
      out.line('}');
    });
  }

  writeDeclarations(out: CodeWriter): void {
    const { names } = this.#project;
    if (this.#validators.size > 0) {
      const variable = names.fixed('Validators');
      const rows = [...this.#validators].map(([name, type]) => ({
        cells: [names.validator(name), type],
      }));
      out.gap();
      out.line(`// ${variable} holds the functions that rules call and you supply. Each reports`);
      out.line('// whether a value passes. Set them once, before the first router or Validate.');
      writeMembers(out, `var ${variable} struct`, rows);
    }
    if (this.#patterns.size > 0) {
      const rows = [...this.#patterns].map(([pattern, name]) => ({
        cells: [name, `= regexp.MustCompile(${rawQuote(pattern)})`],
      }));
      out.gap();
      writeGroup(out, 'var', rows);
    }
  }

  #patternsFor(field: Field, source: string, flags: string): string[] {
    try {
      return toGoPatterns(source, flags).map((pattern) => {
        const name = this.#patterns.get(pattern) ?? `pattern${this.#patterns.size + 1}`;
        this.#patterns.set(pattern, name);
        return name;
      });
    } catch (error) {
      if (!(error instanceof UntranslatablePattern)) throw error;
      this.#refuse(field, `/${source}/ ${error.message}`, error.hint);
      return [];
    }
  }

  #validatorFor(field: Field, name: string, parameters: readonly string[]): string {
    const type = `func(${parameters.join(', ')}) bool`;
    const known = this.#validators.get(name) ?? type;
    this.#validators.set(name, known);
    if (known !== type) {
      const hint = 'give the fields the same go.type, or use two validators';
      this.#refuse(field, `${name} is a ${known} elsewhere, but a ${type} here`, hint);
    }
    return this.#project.validator(name);
  }

  #refuse(field: Field, reason: string, hint: string): void {
    this.#project.report(idlMessages.ruleBeyondGo({ reason, hint, at: field.location }));
  }
}

/** Rules skip absent fields. */
function presenceGuard({ whenAbsent, zeroIsAbsent, rule }: Field, { code }: Subject): string {
  if (whenAbsent !== 'stay' || rule?.runsWhenAbsent) return '';
  return ` && ${code} != ${zeroIsAbsent ? '0' : 'nil'}`;
}
