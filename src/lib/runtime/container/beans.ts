import { isThenable } from '../../base/async.js';
import { DiagnosticError } from '../../base/diagnostics/diagnostic.js';
import type { Properties } from '../conf/binding/properties.js';
import type { Hook, Role } from './definition.js';
import type { BeanPlan } from './plan.js';
import type { Phase, Registered } from './registry.js';
import { callWith, describe, supply, type Slot, type AppServices } from './slot.js';
import type { Token } from './token.js';
import { Wiring } from './wiring.js';

/** Something that a bean does, and the words for it in an error. */
export interface Task<Result = unknown> {
  readonly label: () => string;
  readonly run: () => Result;
}

/** What the app around the beans does for them. */
interface Host extends AppServices {
  warn(message: string): void;
}

/** The beans of one started app. */
export class Beans {
  readonly #plan: BeanPlan;
  readonly #hooks: Registered['hooks'];
  readonly #host: Host;
  /** In starting order. */
  readonly #started: Slot[] = [];
  readonly #withRoles: Slot[] = [];
  /** By instance, so that one under two tokens starts once. */
  readonly #initialized = new Map<unknown, Slot>();
  #verb = 'creating';
  #subject: Slot | undefined;

  constructor(plan: BeanPlan, hooks: Registered['hooks'], host: Host) {
    this.#plan = plan;
    this.#hooks = hooks;
    this.#host = host;
  }

  /** What the start is busy with, for an error to name. */
  activity(): string {
    return `${this.#verb} ${this.#subject ? describe(this.#subject) : 'the beans'}`;
  }

  /** Once `signal` has aborted, no further bean is begun. */
  async create(signal: AbortSignal): Promise<void> {
    for (const step of this.#plan.steps) {
      for (const slot of step) await this.#make(slot, signal);
      for (const slot of step) await this.#inject(slot);
      for (const slot of step) await this.#initialize(slot, signal);
    }
  }

  /** The value of any argument. Throws if a bean for it is missing or ambiguous. */
  resolve(argument: unknown, properties: Properties): unknown {
    const wiring = new Wiring(this.#plan.index, properties);
    const supplier = wiring.argument(argument);
    if (wiring.diagnostics.length > 0) throw new DiagnosticError(wiring.diagnostics);
    return supply(supplier, this.#host);
  }

  /** By name. A bean that only a replaced one needed is never made, and is left out. */
  madeWith<Bean>(token: Token<Bean>): Map<string, Bean> {
    const made = this.#plan.index.find(token).found.filter((slot) => slot.isMade);
    return new Map(made.map((slot) => [slot.definition.name, slot.instance as Bean]));
  }

  withRole<Bean>(role: Role): { bean: Bean; label: string }[] {
    const slots = this.#withRoles.filter(({ definition }) => definition.roles.includes(role));
    const unique = new Map(slots.map((slot) => [slot.instance as Bean, slot]));
    return [...unique].map(([bean, slot]) => ({ bean, label: `the ${role} ${describe(slot)}` }));
  }

  /** The destroy hooks of what has started and not been handed out before, dependents first. */
  takeDestroyers(): Task[] {
    const started = this.#oneForEachInstance(this.#started.splice(0));
    return started.reverse().flatMap((slot): Task[] => {
      const hook = slot.definition.destroy ?? disposerOf(slot.instance);
      const label = (): string => `destroying ${describe(slot)}`;
      return hook === undefined ? [] : [{ label, run: () => invoke(hook, slot.instance) }];
    });
  }

  async #make(slot: Slot, signal: AbortSignal): Promise<void> {
    const { make, isFactory, roles, init } = slot.definition;
    signal.throwIfAborted();
    this.#note('creating', slot);
    const made = callWith(make, slot.args, this.#host);
    slot.instance = isFactory && isThenable(made) ? await made : made;
    slot.isMade = true;
    if (roles.length > 0) this.#withRoles.push(slot);
    if (init === undefined) this.#started.push(slot);
    await this.#announce('created', slot);
  }

  #note(verb: string, slot: Slot): void {
    this.#verb = verb;
    this.#subject = slot;
  }

  async #inject(slot: Slot): Promise<void> {
    this.#note('injecting the fields of', slot);
    const bean = slot.instance as Record<PropertyKey, unknown>;
    for (const [key, supplier] of slot.fields) {
      const value = supply(supplier, this.#host);
      // What is optional and missing leaves the field's own default.
      if (value !== undefined) bean[key] = value;
    }
    await this.#announce('injected', slot);
  }

  async #initialize(slot: Slot, signal: AbortSignal): Promise<void> {
    const { init } = slot.definition;
    signal.throwIfAborted();
    this.#note('initializing', slot);
    const first = this.#initialized.get(identityOf(slot));
    if (first) {
      this.#warnIfSkipped('init', first, slot);
    } else if (init !== undefined) {
      this.#initialized.set(identityOf(slot), slot);
      await invoke(init, slot.instance);
    }
    if (init !== undefined) this.#started.push(slot);
    await this.#announce('initialized', slot);
  }

  /** Of the definitions of one instance, the first that has a destroy hook counts. */
  #oneForEachInstance(slots: readonly Slot[]): Slot[] {
    const chosen = new Map<unknown, Slot>();
    for (const slot of slots) {
      const first = chosen.get(identityOf(slot));
      if (first?.definition.destroy === undefined) chosen.set(identityOf(slot), slot);
      else this.#warnIfSkipped('destroy', first, slot);
    }
    return [...chosen.values()];
  }

  #warnIfSkipped(phase: 'init' | 'destroy', first: Slot, second: Slot): void {
    const skipped = second.definition[phase];
    if (skipped === undefined || String(skipped) === String(first.definition[phase])) return;
    this.#host.warn(
      `the ${phase} hook of ${describe(second)} does not run: the same instance already has the hook of ${describe(first)}`,
    );
  }

  async #announce(phase: Phase, { definition, instance }: Slot): Promise<void> {
    const info = { name: definition.name, tokens: [...definition.tokens] };
    for (const { hook } of this.#hooks.filter((each) => each.phase === phase)) {
      await hook(instance, info);
    }
  }
}

/** Equal numbers or strings are still separate beans. */
function identityOf(slot: Slot): unknown {
  return Object(slot.instance) === slot.instance ? slot.instance : slot;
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
