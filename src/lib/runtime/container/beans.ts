import { isThenable } from '../../base/async.js';
import { DiagnosticError } from '../../base/diagnostics/diagnostic.js';
import type { Properties } from '../conf/properties.js';
import { describe, labelOf, type Definition, type Hook, type Role } from './definition.js';
import type { BeanPlan, PlannedBean } from './plan.js';
import type { Phase, Registered } from './registry.js';
import { callWith, supply, Wiring, type Supplies } from './wiring.js';

/** Something that a bean does, and the words for it in an error. */
export interface Task<Result = unknown> {
  readonly label: () => string;
  readonly run: () => Result;
}

/** What the app around the beans does for them. */
interface Host extends Omit<Supplies, 'bean'> {
  warn(message: string): void;
}

/** The beans of one started app. */
export class Beans {
  readonly #plan: BeanPlan;
  readonly #hooks: Registered['hooks'];
  readonly #supplies: Supplies & Host;
  readonly #instances = new Map<Definition, unknown>();
  /** In starting order. */
  readonly #started: Definition[] = [];
  /** By instance, so that one under two tokens starts once. */
  readonly #initialized = new Map<unknown, Definition>();
  #verb = 'creating';
  #subject: Definition | undefined;

  constructor(plan: BeanPlan, hooks: Registered['hooks'], host: Host) {
    this.#plan = plan;
    this.#hooks = hooks;
    this.#supplies = { ...host, bean: (definition) => this.#instanceOf(definition) };
  }

  /** What the start is busy with, for an error to name. */
  activity(): string {
    return `${this.#verb} ${this.#subject ? describe(this.#subject) : 'the beans'}`;
  }

  /** Once `signal` has aborted, no further bean is begun. */
  async create(signal: AbortSignal): Promise<void> {
    for (const step of this.#plan.steps) {
      const first = step[0];
      if (first && step.length === 1 && this.#isPlain(first)) {
        const pending = this.#make(first, signal);
        if (pending) await pending;
        continue;
      }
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
    return supply(supplier, this.#supplies);
  }

  withRole<Bean>(role: Role): { bean: Bean; label: string }[] {
    const unique = new Map<Bean, Definition>();
    this.#instances.forEach((bean, definition) => {
      if (definition.roles.includes(role)) unique.set(bean as Bean, definition);
    });
    return [...unique].map(([bean, definition]) => ({
      bean,
      label: `the ${role} ${describe(definition)}`,
    }));
  }

  /** The destroy hooks of what has started and not been handed out before, dependents first. */
  takeDestroyers(): Task[] {
    const started = this.#oneForEachInstance(this.#started.splice(0));
    return started.reverse().flatMap((definition): Task[] => {
      const bean = this.#instances.get(definition);
      const hook = definition.destroy ?? disposerOf(bean);
      const label = (): string => `destroying ${describe(definition)}`;
      return hook === undefined ? [] : [{ label, run: () => invoke(hook, bean) }];
    });
  }

  #instanceOf(definition: Definition): unknown {
    const bean = this.#instances.get(definition);
    if (bean !== undefined || this.#instances.has(definition)) return bean;
    throw new Error(
      `${labelOf(definition)} has not been made: it starts later, or only a replaced bean needed it`,
    );
  }

  /** Whether making it is all there is to do. Most beans are so, and then cost no `await`. */
  #isPlain({ definition, fields }: PlannedBean): boolean {
    return definition.init === undefined && fields.length === 0 && this.#hooks.length === 0;
  }

  /** Returns a promise only if the bean's factory does. */
  #make({ definition, args }: PlannedBean, signal: AbortSignal): PromiseLike<void> | undefined {
    signal.throwIfAborted();
    this.#note('creating', definition);
    const made = callWith(definition.make, args, this.#supplies);
    if (definition.isFactory && isThenable(made)) {
      return Promise.resolve(made).then((bean) => this.#keep(definition, bean));
    }
    this.#keep(definition, made);
    return undefined;
  }

  #keep(definition: Definition, bean: unknown): void {
    this.#instances.set(definition, bean);
    if (definition.init === undefined) this.#started.push(definition);
  }

  #note(verb: string, definition: Definition): void {
    this.#verb = verb;
    this.#subject = definition;
  }

  async #construct(bean: PlannedBean, signal: AbortSignal): Promise<void> {
    await this.#make(bean, signal);
    await this.#announce('created', bean.definition);
  }

  async #inject({ definition, fields }: PlannedBean): Promise<void> {
    this.#note('injecting the fields of', definition);
    const bean = this.#instances.get(definition) as Record<PropertyKey, unknown>;
    for (const [key, supplier] of fields) {
      const value = supply(supplier, this.#supplies);
      // What is optional and missing leaves the field's own default.
      if (value !== undefined) bean[key] = value;
    }
    await this.#announce('injected', definition);
  }

  async #initialize(definition: Definition, signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    this.#note('initializing', definition);
    const key = this.#keyOf(definition);
    const first = this.#initialized.get(key);
    if (first) {
      this.#warnIfSkipped('init', first, definition);
    } else if (definition.init !== undefined) {
      this.#initialized.set(key, definition);
      await invoke(definition.init, this.#instances.get(definition));
    }
    if (definition.init !== undefined) this.#started.push(definition);
    await this.#announce('initialized', definition);
  }

  /** Equal numbers or strings are still separate beans. */
  #keyOf(definition: Definition): unknown {
    const bean = this.#instances.get(definition);
    return Object(bean) === bean ? bean : definition;
  }

  /** Of the definitions of one instance, the first that has a destroy hook counts. */
  #oneForEachInstance(definitions: readonly Definition[]): Definition[] {
    const chosen = new Map<unknown, Definition>();
    for (const definition of definitions) {
      const key = this.#keyOf(definition);
      const first = chosen.get(key);
      if (first?.destroy === undefined) chosen.set(key, definition);
      else this.#warnIfSkipped('destroy', first, definition);
    }
    return [...chosen.values()];
  }

  #warnIfSkipped(phase: 'init' | 'destroy', first: Definition, second: Definition): void {
    if (second[phase] === undefined || String(second[phase]) === String(first[phase])) return;
    this.#supplies.warn(
      `the ${phase} hook of ${describe(second)} does not run: that instance has the one of ${describe(first)}`,
    );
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
