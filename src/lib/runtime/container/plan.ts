import { appMessages } from '../../base/diagnostics/catalogue/app.js';
import { DiagnosticError, type Diagnostic } from '../../base/diagnostics/diagnostic.js';
import type { Properties } from '../conf/properties.js';
import { BeanIndex } from './bean-index.js';
import { describe, labelOf, NONE, type Definition } from './definition.js';
import { components } from './ordering.js';
import { Wiring, type Supplier } from './wiring.js';

export interface PlannedBean {
  readonly definition: Definition;
  /** What must be ready before it is constructed. */
  readonly needsFirst: readonly Definition[];
  /** Those, and what its fields get. */
  readonly needs: readonly Definition[];
  readonly args: readonly Supplier[];
  readonly fields: readonly (readonly [PropertyKey, Supplier])[];
  readonly diagnostics: readonly Diagnostic[];
}

export interface BeanPlan {
  readonly index: BeanIndex;
  /** In starting order. A step has several beans where their fields need each other. */
  readonly steps: readonly (readonly PlannedBean[])[];
}

const MAX_CHAIN = 12;

/**
 * Works out the whole graph, or throws all that is wrong with it, with the diagnostics in `known`.
 * What only the `replaced` definitions needed is left out.
 */
export function planBeans(
  definitions: readonly Definition[],
  properties: Properties,
  {
    replaced = [],
    known = [],
  }: { replaced?: readonly Definition[]; known?: readonly Diagnostic[] } = {},
): BeanPlan {
  const index = new BeanIndex(definitions, properties);
  const planned = new Map<Definition, PlannedBean>();
  index.active.forEach((each) => planned.set(each, planBean(each, index, properties)));
  const needsOf = (definition: Definition): readonly Definition[] =>
    planned.get(definition)?.needs ?? [];
  const beansOf = (list: readonly Definition[]): PlannedBean[] =>
    list.flatMap((each) => planned.get(each) ?? []);

  const onceNeeded = replaced.flatMap(
    (definition) => planBean(definition, index, properties).needs,
  );
  const dispensable = new Set(components(onceNeeded, needsOf).flat());
  const roots = index.active.filter(
    (definition) => !dispensable.has(definition) || definition.roles.length > 0,
  );

  const cycles: Diagnostic[] = [];
  const steps = components(roots, needsOf).map((members) => {
    const lone = members.length === 1 && members[0] && planned.get(members[0]);
    if (lone && !lone.needsFirst.includes(lone.definition)) return [lone];
    const inside = new Set(members);
    const firstOf = (definition: Definition): Definition[] =>
      (planned.get(definition)?.needsFirst ?? []).filter((other) => inside.has(other));
    const ordered = components(members, firstOf);
    for (const circle of ordered) cycles.push(...cycleIn(circle, firstOf));
    return beansOf(ordered.flat());
  });

  const diagnostics = [...known, ...index.diagnostics, ...withChains(steps), ...cycles];
  if (diagnostics.length > 0) throw new DiagnosticError(diagnostics);
  return { index, steps };
}

export function planBean(
  definition: Definition,
  index: BeanIndex,
  properties: Properties,
): PlannedBean {
  const wiring = new Wiring(index, properties, definition);
  const args = wiring.list(definition.args, definition.arity);
  definition.dependsOn.forEach((dependency) => wiring.argument(dependency));
  const needsFirst = wiring.needs.slice();
  if (definition.fields.length === 0 && wiring.diagnostics.length === 0) {
    return { definition, needsFirst, needs: needsFirst, args, fields: NONE, diagnostics: NONE };
  }
  const fields = definition.fields.map(
    ([key, argument]) => [key, wiring.argument(argument)] as const,
  );
  const { needs, diagnostics } = wiring;
  return { definition, needsFirst, needs, args, fields, diagnostics };
}

function cycleIn(
  members: readonly Definition[],
  edgesOf: (definition: Definition) => Definition[],
): Diagnostic[] {
  const inside = new Set(members);
  const walked = new Set<Definition>();
  let next = members[0];
  while (next && !walked.has(next)) {
    walked.add(next);
    next = edgesOf(next).find((other) => inside.has(other));
  }
  if (!next) return [];
  const circle = [...walked].slice([...walked].indexOf(next));
  const hint = 'give one of them the other as a field, with .inject()';
  return [appMessages.cycle({ chain: [...circle.map(describe), labelOf(next)], hint })];
}

/** Adds to each bean's mistakes the beans that lead to it, and where it was registered. */
function withChains(steps: BeanPlan['steps']): Diagnostic[] {
  const isBroken = (bean: PlannedBean): boolean => bean.diagnostics.length > 0;
  if (!steps.some((step) => step.some(isBroken))) return [];
  const beans = steps.flat();
  const dependents = new Map<Definition, Definition>();
  for (const { definition, needs } of beans.toReversed()) {
    for (const need of needs) dependents.set(need, definition);
  }

  return beans.filter(isBroken).flatMap(({ definition, diagnostics }) => {
    const chain = new Set([definition]);
    for (const link of chain) {
      if (chain.size < MAX_CHAIN) chain.add(dependents.get(link) ?? link);
    }
    const names = [...chain].reverse().map(labelOf).join(' -> ');
    const note = `needed by ${names}, registered at ${definition.site.toString()}`;
    return diagnostics.map((diagnostic) => ({
      ...diagnostic,
      message: `${diagnostic.message}\n  ${note}`,
    }));
  });
}
