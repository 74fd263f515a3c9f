import { CallSite } from '../../base/call-site.js';
import type { Properties } from '../conf/binding/properties.js';
import type { Argument, ArgumentList, ArgumentsFor, ValuesOf } from './arguments.js';
import { BeanDefinition, createDefinition, type Definition } from './definition.js';
import type { Token } from './token.js';

export type Phase = 'created' | 'injected' | 'initialized';
export type BeanHook = (
  bean: unknown,
  info: { readonly name: string; readonly tokens: readonly Token[] },
) => unknown;
type Group = (properties: Properties, app: Registry) => void;

export interface Registered {
  readonly definitions: Definition[];
  readonly hooks: { readonly phase: Phase; readonly hook: BeanHook }[];
}

/* eslint-disable @typescript-eslint/unbound-method -- CallSite only looks for them on the stack */

/**
 * Collects bean definitions. It constructs nothing, so it can be reused for any number of starts.
 */
export class Registry {
  readonly #registered: Registered = { definitions: [], hooks: [] };
  readonly #groups: Group[] = [];
  readonly #modules = new Set<unknown>();

  /** All that is registered, with what the groups make of these properties. */
  static expand(
    registry: Registry,
    properties: Properties,
    onError?: (error: unknown) => void,
  ): Registered {
    const copy = new Registry();
    for (const module of registry.#modules) copy.#modules.add(module);
    copy.#groups.push(...registry.#groups);
    for (const group of copy.#groups) {
      try {
        group(properties, copy);
      } catch (error) {
        if (!onError) throw error;
        onError(error);
      }
    }
    return {
      definitions: registry.#registered.definitions.concat(copy.#registered.definitions),
      hooks: [...registry.#registered.hooks, ...copy.#registered.hooks],
    };
  }

  /** The profiles that conditions name, outside groups. */
  static profiles(registry: Registry): string[] {
    const conditions = registry.#registered.definitions.flatMap((each) => each.conditions);
    return conditions.flatMap((condition) => condition['~profiles']);
  }

  /** Registers an existing object as a bean. */
  object<Bean, Instance extends Bean>(
    token: Token<Bean>,
    instance: Instance,
  ): BeanDefinition<Instance> {
    const site = new CallSite(this.object);
    return this.#add(createDefinition(token, site, () => instance, { source: { instance } }));
  }

  /** Registers a class as a bean. The compiler checks `args` against its constructor. */
  provide<Class extends new (...args: never[]) => unknown>(
    type: Class,
    ...[args]: ArgumentsFor<ConstructorParameters<Class>>
  ): BeanDefinition<InstanceType<Class>> {
    const make = (...values: never[]): unknown => new type(...values);
    const settings = { arity: type?.length, args: (args ?? []) as ArgumentList, source: { type } };
    return this.#add(createDefinition(type, new CallSite(this.provide), make, settings));
  }

  /**
   * Registers a bean that a function creates. The function may be async. Its parameters get their
   * types from `args`.
   */
  factory<Bean, const Args extends readonly Argument[] = []>(
    token: Token<Bean>,
    fn: (...values: ValuesOf<Args>) => NoInfer<Bean> | PromiseLike<NoInfer<Bean>>,
    args?: Args,
  ): BeanDefinition<Bean> {
    const settings = { isFactory: true, arity: fn.length, args: args ?? [] };
    return this.#add(createDefinition(token, new CallSite(this.factory), fn, settings));
  }

  /** Runs a function that registers beans. Passing the same function again has no effect. */
  use(module: (app: Registry) => void): this {
    if (this.#modules.has(module)) return this;
    this.#modules.add(module);
    module(this);
    return this;
  }

  /** Registers beans based on the configuration. The function runs again on each start. */
  group(register: Group): this {
    this.#groups.push(register);
    return this;
  }

  /** Calls a listener, which may be async, whenever a bean reaches a phase. */
  onBean(phase: Phase, hook: BeanHook): this {
    this.#registered.hooks.push({ phase, hook });
    return this;
  }

  #add<Bean>(definition: Definition): BeanDefinition<Bean> {
    this.#registered.definitions.push(definition);
    return new BeanDefinition(definition);
  }
}
