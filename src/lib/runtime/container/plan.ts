import { appMessages } from '../../base/diagnostics/catalogue/app.js';
import { DiagnosticError, type Diagnostic } from '../../base/diagnostics/diagnostic.js';
import type { Properties } from '../conf/binding/properties.js';
import { BeanIndex } from './bean-index.js';
import type { Definition } from './definition.js';
import { components } from './ordering.js';
import { createSlot, describe, labelOf, type Slot } from './slot.js';
import type { Token } from './token.js';
import { Wiring } from './wiring.js';

export interface BeanPlan {
  readonly index: BeanIndex;
  /** In starting order. A step has several beans where their fields need each other. */
  readonly steps: readonly (readonly Slot[])[];
}

const MAX_CHAIN = 12;

interface PlanOptions {
  /** What only these needed is left out. */
  readonly replaced?: readonly Definition[];
  /** Mistakes that were found earlier, to be thrown with the graph's. */
  readonly known?: readonly Diagnostic[];
  /** Its beans start before the others, and so stop after them. */
  readonly first?: Token;
}

/** Works out the whole graph, or throws all that is wrong with it. */
export function planBeans(
  definitions: readonly Definition[],
  properties: Properties,
  { replaced = [], known = [], first }: PlanOptions = {},
): BeanPlan {
  const index = new BeanIndex(definitions, properties);
  const { active } = index;
  for (const slot of active) wireSlot(slot, index, properties);

  const originals = replaced.map(createSlot);
  for (const slot of originals) wireSlot(slot, index, properties);
  const dispensable = new Set(components(originals.flatMap(needsOf), needsOf).flat());
  const isRoot = (slot: Slot): boolean =>
    !dispensable.has(slot) || slot.definition.roles.length > 0;
  const roots = [...(first ? index.find(first).found : []), ...active.filter(isRoot)];

  const cycles: Diagnostic[] = [];
  const steps = components(roots, needsOf).map((members) => inConstructionOrder(members, cycles));
  const mistakes = withChains(steps.flat());
  const diagnostics = [...known, ...index.diagnostics, ...mistakes, ...cycles];
  if (diagnostics.length > 0) throw new DiagnosticError(diagnostics);
  return { index, steps };
}

/** Fills in what a bean is given, and what it lacks. */
export function wireSlot(slot: Slot, index: BeanIndex, properties: Properties): void {
  const wiring = new Wiring(index, properties, slot);
  const { args, arity, fields, dependsOn } = slot.definition;
  slot.args = wiring.list(args, arity);
  for (const dependency of dependsOn) wiring.argument(dependency);
  slot.needsFirst = [...wiring.needs];
  slot.fields = fields.map(([key, argument]) => [key, wiring.argument(argument)] as const);
  slot.needs = wiring.needs;
  slot.diagnostics = wiring.diagnostics;
}

function needsOf(slot: Slot): readonly Slot[] {
  return slot.needs;
}

function isBroken(slot: Slot): boolean {
  return slot.diagnostics.length > 0;
}

/** Orders beans that need each other, and adds to `cycles` where their constructors do. */
function inConstructionOrder(members: Slot[], cycles: Diagnostic[]): Slot[] {
  const inside = new Set(members);
  const within = (slot: Slot): Slot[] => slot.needsFirst.filter((other) => inside.has(other));
  const ordered = components(members, within);
  for (const circle of ordered) cycles.push(...cycleIn(circle));
  return ordered.flat();
}

function cycleIn(members: readonly Slot[]): Diagnostic[] {
  const inside = new Set(members);
  const walked = new Set<Slot>();
  let next = members[0];
  while (next && !walked.has(next)) {
    walked.add(next);
    next = next.needsFirst.find((other) => inside.has(other));
  }
  if (!next) return [];
  const circle = [...walked].slice([...walked].indexOf(next));
  const hint = 'break the cycle by injecting one of them as a field, with .inject()';
  return [appMessages.cycle({ chain: [...circle.map(describe), labelOf(next)], hint })];
}

/** Adds to each bean's mistakes the beans that lead to it, and where it was registered. */
function withChains(slots: readonly Slot[]): Diagnostic[] {
  const dependents = new Map<Slot, Slot>();
  for (const slot of slots.toReversed()) {
    for (const need of slot.needs) dependents.set(need, slot);
  }

  return slots.filter(isBroken).flatMap((slot) => {
    const chain = new Set([slot]);
    for (const link of chain) {
      if (chain.size < MAX_CHAIN) chain.add(dependents.get(link) ?? link);
    }
    const names = [...chain].reverse().map(labelOf).join(' -> ');
    const note = `needed by ${names}, registered at ${slot.definition.site.toString()}`;
    return slot.diagnostics.map((diagnostic) => ({
      ...diagnostic,
      message: `${diagnostic.message}\n  ${note}`,
    }));
  });
}
