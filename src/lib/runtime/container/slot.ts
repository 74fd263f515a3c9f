import type { Diagnostic } from '../../base/diagnostics/diagnostic.js';
import type { ConfigValue } from '../conf/binding/value.js';
import type { Maker } from './arguments.js';
import type { Definition } from './definition.js';

/** What only a running app can give to a bean. */
export interface AppServices {
  dynamic(value: ConfigValue<unknown>): unknown;
  logger(name: string | undefined): unknown;
}

/** A bean, or what gives an argument's value once the beans that it needs exist. */
export type Supplier = Slot | ((services: AppServices) => unknown);

/**
 * A definition within one start: whether it counts, what it is wired to, and at last its instance.
 * Slots point at each other, so that a start looks nothing up twice.
 */
export interface Slot {
  readonly definition: Definition;
  /** The condition that failed. */
  ruledOutBy: string | undefined;
  /** What must be ready before it is constructed. */
  needsFirst: readonly Slot[];
  /** `needsFirst`, and the beans that are injected into its fields. */
  needs: readonly Slot[];
  args: readonly Supplier[];
  fields: readonly (readonly [PropertyKey, Supplier])[];
  diagnostics: readonly Diagnostic[];
  isMade: boolean;
  instance: unknown;
}

export function createSlot(definition: Definition): Slot {
  return {
    definition,
    ruledOutBy: undefined,
    needsFirst: [],
    needs: [],
    args: [],
    fields: [],
    diagnostics: [],
    isMade: false,
    instance: undefined,
  };
}

export function labelOf({ definition }: Slot): string {
  const { name } = definition;
  const tokenName = definition.tokens[0].name;
  return name === tokenName ? name : `${tokenName} '${name}'`;
}

export function describe(slot: Slot): string {
  return `${labelOf(slot)} (${slot.definition.site.toString()})`;
}

export function instanceOf(slot: Slot): unknown {
  if (slot.isMade) return slot.instance;
  throw new Error(
    `${labelOf(slot)} has not been created: it starts later, or it is only needed by a bean that is mocked`,
  );
}

export function supply(supplier: Supplier, services: AppServices): unknown {
  return typeof supplier === 'function' ? supplier(services) : instanceOf(supplier);
}

export function callWith(fn: Maker, args: readonly Supplier[], services: AppServices): unknown {
  const values = args.map((supplier) => supply(supplier, services));
  return fn(...(values as never[]));
}
