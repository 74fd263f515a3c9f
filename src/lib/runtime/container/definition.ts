import type { CallSite } from '../../base/call-site.js';
import type { Argument, ArgumentList, Maker } from './arguments.js';
import type { Condition } from './conditions.js';
import { requireToken, type NamedToken, type Token } from './token.js';

export type Role = 'runner' | 'job' | 'server';
export type Hook = PropertyKey | ((bean: never) => unknown);

export interface Runnable {
  run(signal: AbortSignal): unknown;
}

export interface Ready {
  /**
   * Reports that this server is ready, and resolves when all servers are. Rejects if startup fails.
   */
  triggerAndWait(): Promise<void>;
}

export interface Server {
  /** Settles when the server has ended. */
  listenAndServe(ready: Ready): unknown;
  /** `signal` aborts when the shutdown timeout expires. */
  shutdown(signal: AbortSignal): unknown;
}

/** Everything that was registered for one bean. */
export interface Definition {
  readonly tokens: [Token, ...Token[]];
  readonly site: CallSite;
  readonly make: Maker;
  /** Whether what `make` returns is awaited. */
  readonly isFactory: boolean;
  /** How many parameters come before the optional and rest ones. */
  readonly arity: number;
  readonly args: ArgumentList;
  /** What is known of the bean before it is made. For a factory, nothing is known. */
  readonly source: { readonly type: object } | { readonly instance: unknown } | undefined;
  name: string;
  isPrimary: boolean;
  isBuiltIn: boolean;
  conditions: readonly Condition[];
  dependsOn: readonly unknown[];
  fields: readonly (readonly [PropertyKey, unknown])[];
  roles: readonly Role[];
  init: Hook | undefined;
  destroy: Hook | undefined;
}

export function createDefinition(
  token: Token,
  site: CallSite,
  make: Definition['make'],
  {
    isFactory = false,
    arity = 0,
    args = [],
    source,
  }: Partial<Pick<Definition, 'isFactory' | 'arity' | 'args' | 'source'>> = {},
): Definition {
  return {
    tokens: [requireToken(token)],
    site,
    make,
    isFactory,
    arity,
    args,
    source,
    name: token.name,
    isPrimary: false,
    isBuiltIn: false,
    conditions: [],
    dependsOn: [],
    fields: [],
    roles: [],
    init: undefined,
    destroy: undefined,
  };
}

type MethodName<Bean> = {
  [Key in keyof Bean]-?: Bean[Key] extends () => unknown ? Key : never;
}[keyof Bean];
type BeanOf<Given> =
  Given extends NamedToken<infer Bean>
    ? Bean
    : Given extends abstract new (...args: never[]) => infer Bean
      ? Bean
      : never;
type Fitting<Bean, Tokens> = {
  [Index in keyof Tokens]: [Bean] extends [BeanOf<Tokens[Index]>]
    ? Tokens[Index]
    : 'the bean does not fit this token';
};
type Demand<Bean, Shape, Message> = [Bean] extends [Shape] ? unknown : Message;

/** Refines a bean's definition. Each method returns the same object. */
export class BeanDefinition<Bean> {
  readonly #definition: Definition;

  constructor(definition: Definition) {
    this.#definition = definition;
  }

  /** By default a bean has its token's name. */
  name(name: string): this {
    this.#definition.name = name;
    return this;
  }

  /** Also registers the bean under these tokens. */
  as<Tokens extends Token[]>(...tokens: Tokens & NoInfer<Fitting<Bean, Tokens>>): this {
    const own = this.#definition.tokens;
    own.push(...new Set(tokens.map(requireToken).filter((token) => !own.includes(token))));
    return this;
  }

  /** Makes this the bean that is injected when several beans have the same token. */
  primary(): this {
    this.#definition.isPrimary = true;
    return this;
  }

  when(condition: Condition): this {
    this.#definition.conditions = [...this.#definition.conditions, condition];
    return this;
  }

  /** Starts these beans before this one and stops them after it, without injecting them. */
  dependsOn(...beans: Argument[]): this {
    this.#definition.dependsOn = [...this.#definition.dependsOn, ...beans];
    return this;
  }

  /** Sets fields after construction. Use it for beans that depend on each other. */
  inject(fields: { readonly [Key in keyof Bean]?: Argument<Bean[Key]> }): this {
    this.#definition.fields = [...this.#definition.fields, ...Object.entries(fields)];
    return this;
  }

  init(hook: MethodName<Bean> | ((bean: Bean) => unknown)): this {
    this.#definition.init = hook;
    return this;
  }

  /** By default, the bean's `Symbol.asyncDispose` or `Symbol.dispose`. */
  destroy(hook: MethodName<Bean> | ((bean: Bean) => unknown)): this {
    this.#definition.destroy = hook;
    return this;
  }

  /** Calls the bean's `run` at startup, and waits for it before any job or server starts. */
  asRunner(this: this & Demand<Bean, Runnable, 'a runner needs a method run(signal)'>): this {
    return this.#withRole('runner');
  }

  /**
   * Calls the bean's `run` in the background, alongside the servers. It runs until it ends or its
   * signal aborts.
   */
  asJob(this: this & Demand<Bean, Runnable, 'a job needs a method run(signal)'>): this {
    return this.#withRole('job');
  }

  asServer(
    this: this & Demand<Bean, Server, 'a server needs listenAndServe(ready) and shutdown(signal)'>,
  ): this {
    return this.#withRole('server');
  }

  #withRole(role: Role): this {
    this.#definition.roles = [...this.#definition.roles, role];
    return this;
  }
}
