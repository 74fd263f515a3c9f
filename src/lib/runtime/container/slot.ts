import type { Diagnostic } from '../../base/diagnostics/diagnostic.js';
import type { ConfigValue } from '../conf/binding/value.js';
import type { Maker } from './arguments.js';
import { NONE, type Definition } from './definition.js';
import type { Orderable } from './ordering.js';

/** What a running app supplies. */
export interface Supplies {
  dynamic(value: ConfigValue<unknown>): unknown;
  logger(name: string | undefined): unknown;
}

/** A bean, or what gives an argument's value once the beans that it needs exist. */
export type Supplier = Slot | ((supplies: Supplies) => unknown);

/**
 * A definition within one start: whether it counts, what it is wired to, and at last its instance.
 * Slots point at each other, so that a start looks nothing up twice.
 */
export interface Slot extends Orderable {
  readonly definition: Definition;
  /** The condition that failed. */
  ruledOutBy: string | undefined;
  /** What must be ready before it is constructed. */
  needsFirst: readonly Slot[];
  /** Those, and what its fields get. */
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
    needsFirst: NONE,
    needs: NONE,
    args: NONE,
    fields: NONE,
    diagnostics: NONE,
    isMade: false,
    instance: undefined,
    search: undefined,
    order: 0,
    lowest: 0,
    nextEdge: 0,
    parent: undefined,
    previousOpen: undefined,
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
    `${labelOf(slot)} has not been made: it starts later, or only a replaced bean needed it`,
  );
}

export function supply(supplier: Supplier, supplies: Supplies): unknown {
  return typeof supplier === 'function' ? supplier(supplies) : instanceOf(supplier);
}

export function callWith(fn: Maker, args: readonly Supplier[], supplies: Supplies): unknown {
  const values = args.map((supplier) => supply(supplier, supplies));
  return fn(...(values as never[]));
}
