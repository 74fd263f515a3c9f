import { idlMessages } from '../../../base/diagnostics/catalogue/idl.js';
import type { Location } from '../../../base/diagnostics/diagnostic.js';
import type { Rule } from '../../idl/model.js';
import type { CodeWriter } from '../../emit/code-writer.js';
import { toGoPatterns, UntranslatablePattern } from './patterns.js';
import type { Project } from './project.js';
import { ExpressionEmitter, type RuleContext, type Subject } from './rule-expressions.js';
import { quote, rawQuote, writeGroup, writeMembers } from './syntax.js';

interface Branch {
  /** The condition under which a check fails. */
  readonly failure: string;
  readonly detail: string;
}

/** Turns rules into Go, and gathers the regular expressions and validators that they use. */
export class RuleEmitter {
  readonly #project: Project;
  /** From each Go pattern to its variable. */
  readonly #patterns = new Map<string, string>();
  /** From each custom validator to its Go type. */
  readonly #validators = new Map<string, string>();

  constructor(project: Project) {
    this.#project = project;
  }

  /** The branches for the checks that Go can run. */
  branchesOf(rule: Rule | undefined, at: Location, subject: Subject): Branch[] {
    return (rule?.checks ?? []).flatMap((check) => {
      const unmatchable: string[] = [];
      const context: RuleContext = {
        patterns: (source, flags) => {
          const patterns = this.#patternsFor(at, source, flags);
          if (patterns.length === 0) unmatchable.push(source);
          return patterns;
        },
        validator: (name, parameters) => this.#validatorFor(at, name, parameters),
      };
      const failure = new ExpressionEmitter(this.#project, context, subject, check).failure();
      return unmatchable.length > 0 ? [] : { failure, detail: check.detail };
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

  #patternsFor(at: Location, source: string, flags: string): string[] {
    try {
      return toGoPatterns(source, flags).map((pattern) => {
        const name = this.#patterns.get(pattern) ?? `pattern${this.#patterns.size + 1}`;
        this.#patterns.set(pattern, name);
        return name;
      });
    } catch (error) {
      if (!(error instanceof UntranslatablePattern)) throw error;
      const message = this.#project.hasServer ? 'ruleBeyondGo' : 'checkLeftOutOfGo';
      const reason = `/${source}/ ${error.message}`;
      this.#project.report(idlMessages[message]({ reason, hint: error.hint, at }));
      return [];
    }
  }

  #validatorFor(at: Location, name: string, parameters: readonly string[]): string {
    const type = `func(${parameters.join(', ')}) bool`;
    const known = this.#validators.get(name) ?? type;
    this.#validators.set(name, known);
    if (known !== type) {
      const hint = 'give the fields the same go.type, or use two validators';
      const reason = `the validator ${name} would be a ${type} here, but is a ${known} in another rule`;
      this.#project.report(idlMessages.ruleBeyondGo({ reason, hint, at }));
    }
    return this.#project.validator(name);
  }
}

/** The first branch that fails is the one issue. It is about the field `key`, or else the value at hand. */
export function writeBranches(out: CodeWriter, branches: readonly Branch[], key?: string): void {
  const refusal = key === undefined ? 'v.refuseValue(' : `v.refuse(${quote(key)}, `;
  for (const [index, { failure, detail }] of branches.entries()) {
    out.line(`${index > 0 ? '} else ' : ''}if ${failure} {`);
    out.indented(() => out.line(`${refusal}${quote(detail)})`));
  }
  if (branches.length > 0) out.line('}');
}
