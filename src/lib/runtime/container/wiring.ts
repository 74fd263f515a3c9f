import { appMessages } from '../../base/diagnostics/catalogue/app.js';
import { diagnosticsOf, type Diagnostic } from '../../base/diagnostics/diagnostic.js';
import type { ConfigValue } from '../conf/binding/value.js';
import type { Properties } from '../conf/binding/properties.js';
import type { ArgumentList, Recipe } from './arguments.js';
import type { BeanIndex } from './bean-index.js';
import { callWith, describe, instanceOf, type Slot, type Supplier } from './slot.js';
import { isToken, type Token } from './token.js';

const NOTHING: Supplier = () => undefined;
/** A `call` whose condition failed. */
const LEFT_OUT: Supplier = () => undefined;

/** Works out one bean's arguments without making anything, and notes what they need and lack. */
export class Wiring {
  readonly needs: Slot[] = [];
  readonly diagnostics: Diagnostic[] = [];
  readonly #index: BeanIndex;
  readonly #properties: Properties;
  readonly #self: Slot | undefined;

  constructor(index: BeanIndex, properties: Properties, self?: Slot) {
    this.#index = index;
    this.#properties = properties;
    this.#self = self;
  }

  list(args: ArgumentList, arity: number): Supplier[] {
    let suppliers: Supplier[] = [];
    if (Array.isArray(args)) {
      suppliers = args.map((argument) => this.argument(argument));
      if (suppliers.includes(LEFT_OUT)) {
        suppliers = suppliers.filter(
          (supplier, position) => supplier !== LEFT_OUT || position < arity,
        );
      }
    } else {
      for (const [position, argument] of Object.entries(args)) {
        suppliers[Number(position)] = this.argument(argument);
      }
      suppliers = Array.from(suppliers, (supplier) => supplier ?? NOTHING);
    }
    return suppliers;
  }

  argument(argument: unknown): Supplier {
    if (isToken(argument)) return this.#one(argument, undefined, false);
    try {
      if (typeof argument === 'object' && argument !== null) {
        if ('~recipe' in argument) return this.#recipe(argument['~recipe'] as Recipe);
        if ('tag' in argument) {
          const bound = this.#properties.bind(argument as ConfigValue<unknown>);
          return () => bound;
        }
        if ('dynamic' in argument) {
          const value = argument.dynamic as ConfigValue<unknown>;
          this.#properties.bind(value);
          return (services) => services.dynamic(value);
        }
      }
    } catch (error) {
      this.diagnostics.push(...diagnosticsOf(error));
      return NOTHING;
    }
    const hint =
      'wrap a plain value in constant(); if the argument is undefined, look for a circular import';
    this.diagnostics.push(
      appMessages.missingBean({ wanted: `an argument of type ${typeof argument}`, hint }),
    );
    return NOTHING;
  }

  #recipe(recipe: Recipe): Supplier {
    switch (recipe.kind) {
      case 'one':
        return this.#one(
          recipe.token,
          this.#index.nameFrom(recipe.name),
          recipe.isOptional ?? false,
        );
      case 'constant':
        return () => recipe.value;
      case 'logger': {
        const name = this.#index.nameFrom(recipe.name);
        return (services) => services.logger(name);
      }
      case 'call': {
        if (!this.#index.holds(recipe.conditions)) return LEFT_OUT;
        const args = this.list(recipe.args, recipe.fn.length);
        return (services) => callWith(recipe.fn, args, services);
      }
      case 'list':
      case 'map': {
        const beans = this.#several(recipe.token, this.#index.nameFrom(recipe.pattern) ?? '*');
        for (const bean of beans) this.needs.push(bean);
        if (recipe.kind === 'list') return () => beans.map(instanceOf);
        return () => Object.fromEntries(beans.map((bean) => [nameOf(bean), instanceOf(bean)]));
      }
    }
  }

  #one(token: Token, name: string | undefined, isOptional: boolean): Supplier {
    const bean = this.#choose(token, name, isOptional);
    if (!bean) return NOTHING;
    this.needs.push(bean);
    return bean;
  }

  #choose(token: Token, name: string | undefined, isOptional: boolean): Slot | undefined {
    const candidates = this.#candidates(token, name);
    const wanted = name === undefined ? token.name : `${token.name} '${name}'`;
    // Beans with the same name have already been reported as duplicates.
    if (new Set(candidates.map(nameOf)).size > 1) {
      const hint = 'mark one as .primary(), or select one with named()';
      this.diagnostics.push(
        appMessages.ambiguousBean({ wanted, candidates: candidates.map(describe), hint }),
      );
    } else if (candidates.length === 0 && !isOptional) {
      const { ruledOut } = this.#index.find(token, name);
      const reasons = ruledOut.map(
        (bean) => `${describe(bean)} is skipped because of ${bean.ruledOutBy}`,
      );
      const names = this.#index.find(token).found.map((bean) => `'${nameOf(bean)}'`);
      if (names.length > 0) reasons.push(`the registered names are ${names.join(', ')}`);
      const hint =
        reasons.join('; ') ||
        'register it with provide(), factory() or object(), or add this token to an existing bean with .as()';
      this.diagnostics.push(appMessages.missingBean({ wanted, hint }));
    }
    return candidates[0];
  }

  /** A bean that wraps another bean of its own token gets that other bean, and not itself. */
  #candidates(token: Token, name: string | undefined): Slot[] {
    const isOther = (bean: Slot): boolean => bean !== this.#self;
    const primaries = name === undefined ? this.#index.primariesOf(token).filter(isOther) : [];
    if (primaries.length > 0) return primaries;
    const { found } = this.#index.find(token, name);
    return found.length > 1 ? found.filter(isOther) : found;
  }

  #several(token: Token, pattern: string): Slot[] {
    const terms = pattern.split(',').map((term) => term.trim());
    const listed = terms.map((term) => term.replace(/\?$/, ''));
    const rest = this.#index
      .find(token)
      .found.filter((bean) => bean !== this.#self && !listed.includes(nameOf(bean)));
    const beans = terms.flatMap((term, position) =>
      listed[position] === '*'
        ? rest
        : (this.#choose(token, listed[position], term.endsWith('?')) ?? []),
    );
    return [...new Set(beans)];
  }
}

function nameOf({ definition }: Slot): string {
  return definition.name;
}
