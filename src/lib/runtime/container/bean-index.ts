import { compareText } from '../../base/compare-text.js';
import { appMessages } from '../../base/diagnostics/catalogue/app.js';
import { diagnosticsOf, type Diagnostic } from '../../base/diagnostics/diagnostic.js';
import type { Properties } from '../conf/properties.js';
import type { ArgumentList } from './arguments.js';
import type { Condition, Facts } from './conditions.js';
import { describe, labelOf, type Definition } from './definition.js';
import type { Token } from './token.js';

/** Decides the conditions, and finds beans by token. Nothing here depends on the order of registration. */
export class BeanIndex {
  /** The beans whose conditions hold, sorted by name. */
  readonly active: readonly Definition[];
  /** The others, each with the condition that ruled it out. */
  readonly skipped = new Map<Definition, string>();
  readonly diagnostics: Diagnostic[] = [];
  readonly #properties: Properties;
  readonly #byToken = new Map<Token, Definition[]>();
  readonly #undecided: Set<Definition>;

  constructor(definitions: readonly Definition[], properties: Properties) {
    const sorted = definitions.toSorted(
      (a, b) => compareText(a.name, b.name) || compareText(labelOf(a), labelOf(b)),
    );
    const shared = new Set<Token>();
    sorted.forEach((definition) => {
      definition.tokens.forEach((token) => {
        const known = this.#byToken.get(token);
        if (!known) return void this.#byToken.set(token, [definition]);
        known.push(definition);
        shared.add(token);
      });
    });
    this.#properties = properties;
    this.#undecided = new Set(sorted.filter(({ conditions }) => conditions.length > 0));
    this.#decideAll();
    const isActive = (definition: Definition): boolean => !this.skipped.has(definition);
    this.active = this.skipped.size > 0 ? sorted.filter(isActive) : sorted;
    this.#reportDuplicates(shared);
  }

  /** The active beans of a token, and those that a condition ruled out. */
  find(token: Token, name?: string): { found: Definition[]; ruledOut: Definition[] } {
    const matches = (this.#byToken.get(token) ?? []).filter(
      (bean) => name === undefined || bean.name === name,
    );
    return {
      found: matches.filter((bean) => !this.skipped.has(bean)),
      ruledOut: matches.filter((bean) => this.skipped.has(bean)),
    };
  }

  /** The bean of a token that has just one: the usual case, which needs no choosing. */
  sole(token: Token): Definition | undefined {
    const beans = this.#byToken.get(token);
    const bean = beans?.length === 1 ? beans[0] : undefined;
    return bean && !this.skipped.has(bean) ? bean : undefined;
  }

  /** The beans for arguments that are all such tokens. */
  soleBeans(args: ArgumentList): readonly Definition[] | undefined {
    if (!Array.isArray(args)) return undefined;
    const beans = args.map((argument) => this.sole(argument as Token));
    return beans.includes(undefined) ? undefined : (beans as Definition[]);
  }

  holds(conditions: readonly Condition[]): boolean {
    return conditions.every((condition) => condition['~test'](this.#factsFor(undefined)));
  }

  #factsFor(self: Definition | undefined): Facts {
    return {
      properties: this.#properties,
      count: (token, name) => {
        const others = this.find(token, name).found.filter((bean) => bean !== self);
        const maybe = others.filter((bean) => this.#undecided.has(bean)).length;
        return { sure: others.length - maybe, maybe };
      },
    };
  }

  /** A verdict is given only when no undecided bean could change it. */
  #decideAll(): void {
    let before: number;
    do {
      before = this.#undecided.size;
      for (const definition of this.#undecided) this.#decide(definition);
    } while (this.#undecided.size < before);
    if (this.#undecided.size === 0) return;
    const hint = 'make one of them unconditional, or decide by a property';
    this.diagnostics.push(
      appMessages.undecidable({ beans: [...this.#undecided].map(describe), hint }),
    );
  }

  #decide(definition: Definition): void {
    let isOpen = false;
    for (const condition of definition.conditions) {
      try {
        const verdict = condition['~test'](this.#factsFor(definition));
        isOpen ||= verdict === undefined;
        if (verdict !== false) continue;
      } catch (error) {
        const hint = `needed by a condition of ${describe(definition)}`;
        this.diagnostics.push(
          ...diagnosticsOf(error).map((diagnostic) => ({ ...diagnostic, hint })),
        );
      }
      this.skipped.set(definition, condition.text);
      isOpen = false;
      break;
    }
    if (!isOpen) this.#undecided.delete(definition);
  }

  #reportDuplicates(tokens: Iterable<Token>): void {
    for (const token of tokens) {
      const sure = this.find(token).found.filter((bean) => !this.#undecided.has(bean));
      for (const [index, bean] of sure.entries()) {
        const previous = sure[index - 1];
        if (previous?.name !== bean.name) continue;
        const hint = 'remove one, or give each its own .name()';
        this.diagnostics.push(
          appMessages.duplicateBean({ first: describe(previous), second: describe(bean), hint }),
        );
      }
    }
  }
}
