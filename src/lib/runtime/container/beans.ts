import { DiagnosticError } from '../../base/diagnostics/diagnostic.js';
import type { Properties } from '../conf/properties.js';
import { describe, labelOf, type Definition, type Hook, type Role } from './definition.js';
import type { BeanPlan, PlannedBean } from './plan.js';
import type { Phase, Registered } from './registry.js';
import { Wiring, type Supplies } from './wiring.js';

/** Something that a bean does, and the words for it in an error. */
export interface Task<Result = unknown> {
  readonly label: () => string;
  readonly run: () => Result;
}

/** The beans of one started app. */
export class Beans {
  /** What the start is busy with, for an error to name. */
  activity: () => string = () => 'the start';
  readonly #plan: BeanPlan;
  readonly #hooks: Registered['hooks'];
  readonly #supplies: Supplies;
  readonly #instances = new Map<Definition, unknown>();
  /** By instance, so that one under two tokens starts and stops once. In starting order. */
  readonly #started = new Map<unknown, Definition>();
  readonly #initialized = new Set<unknown>();

  constructor(plan: BeanPlan, hooks: Registered['hooks'], supplies: Omit<Supplies, 'bean'>) {
    this.#plan = plan;
    this.#hooks = hooks;
    this.#supplies = { ...supplies, bean: (definition) => this.#instanceOf(definition) };
  }

  /** Once `signal` has aborted, no further bean is begun. */
  async create(signal: AbortSignal): Promise<void> {
    for (const step of this.#plan.steps) {
      for (const bean of step) await this.#construct(bean, signal);
      for (const bean of step) await this.#inject(bean);
      for (const bean of step) await this.#initialize(bean.definition, signal);
    }
  }

  /** The value of any argument. Throws if a bean for it is missing or ambiguous. */
  resolve(argument: unknown, properties: Properties): unknown {
    const wiring = new Wiring(this.#plan.index, properties);
    const supplier = wiring.argument(argument);
    if (wiring.diagnostics.length > 0) throw new DiagnosticError(wiring.diagnostics);
    return supplier(this.#supplies);
  }

  withRole<Bean>(role: Role): { bean: Bean; label: string }[] {
    const holders = [...this.#instances].filter(([definition]) => definition.roles.includes(role));
    const unique = new Map(holders.map(([definition, bean]) => [bean as Bean, definition]));
    return [...unique].map(([bean, definition]) => ({
      bean,
      label: `the ${role} ${describe(definition)}`,
    }));
  }

  /** The destroy hooks of what has started and not been handed out before, dependents first. */
  takeDestroyers(): Task[] {
    const started = [...this.#started].reverse();
    this.#started.clear();
    return started.flatMap(([key, definition]): Task[] => {
      const bean = key === definition ? this.#instances.get(definition) : key;
      const hook = definition.destroy ?? disposerOf(bean);
      const label = (): string => `destroying ${describe(definition)}`;
      return hook === undefined ? [] : [{ label, run: () => invoke(hook, bean) }];
    });
  }

  #instanceOf(definition: Definition): unknown {
    if (this.#instances.has(definition)) return this.#instances.get(definition);
    throw new Error(
      `${labelOf(definition)} has not been made: it starts later, or only a replaced bean needed it`,
    );
  }

  async #construct({ definition, args }: PlannedBean, signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    this.activity = () => `creating ${describe(definition)}`;
    const made = definition.make(args(this.#supplies));
    this.#instances.set(definition, definition.isFactory ? await made : made);
    if (definition.init === undefined) this.#markStarted(definition);
    if (this.#hooks.length > 0) await this.#announce('created', definition);
  }

  async #inject({ definition, fields }: PlannedBean): Promise<void> {
    this.activity = () => `injecting the fields of ${describe(definition)}`;
    const bean = this.#instances.get(definition) as Record<PropertyKey, unknown>;
    for (const [key, supplier] of fields) {
      const value = supplier(this.#supplies);
      // What is optional and missing leaves the field's own default.
      if (value !== undefined) bean[key] = value;
    }
    if (this.#hooks.length > 0) await this.#announce('injected', definition);
  }

  async #initialize(definition: Definition, signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    this.activity = () => `initializing ${describe(definition)}`;
    const key = this.#keyOf(definition);
    if (definition.init !== undefined && !this.#initialized.has(key)) {
      this.#initialized.add(key);
      await invoke(definition.init, this.#instances.get(definition));
    }
    this.#markStarted(definition);
    if (this.#hooks.length > 0) await this.#announce('initialized', definition);
  }

  /** Equal numbers or strings are still separate beans. */
  #keyOf(definition: Definition): unknown {
    const bean = this.#instances.get(definition);
    return Object(bean) === bean ? bean : definition;
  }

  #markStarted(definition: Definition): void {
    const key = this.#keyOf(definition);
    if (this.#started.get(key)?.destroy === undefined) this.#started.set(key, definition);
  }

  async #announce(phase: Phase, definition: Definition): Promise<void> {
    const info = { name: definition.name, tokens: [...definition.tokens] };
    for (const { hook } of this.#hooks.filter((each) => each.phase === phase)) {
      await hook(this.#instances.get(definition), info);
    }
  }
}

function disposerOf(bean: unknown): symbol | undefined {
  return [Symbol.asyncDispose, Symbol.dispose].find(
    (key) => typeof Reflect.get(Object(bean), key) === 'function',
  );
}

function invoke(hook: Hook, bean: unknown): unknown {
  if (typeof hook === 'function') return hook(bean as never);
  const method: unknown = Reflect.get(Object(bean), hook);
  if (typeof method !== 'function') throw new TypeError(`it has no method ${String(hook)}`);
  return Reflect.apply(method, bean, []);
}
