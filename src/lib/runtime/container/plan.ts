import { appMessages } from '../../base/diagnostics/catalogue/app.js';
import { DiagnosticError, type Diagnostic } from '../../base/diagnostics/diagnostic.js';
import type { Properties } from '../conf/properties.js';
import { BeanIndex } from './bean-index.js';
import { describe, labelOf, NONE, type Definition } from './definition.js';
import { components, type Orderable } from './ordering.js';
import { Wiring, type Supplier } from './wiring.js';

export interface PlannedBean extends Orderable {
  readonly definition: Definition;
  /** What must be ready before it is constructed. */
  readonly needsFirst: readonly Definition[];
  /** Those, and what its fields get. */
  readonly needs: readonly Definition[];
  /** The same, as they are planned. */
  edges: readonly PlannedBean[];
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
  const beans = index.active.map((definition) => {
    const bean = planBean(definition, index, properties);
    planned.set(definition, bean);
    return bean;
  });
  const beanOf = (definition: Definition): PlannedBean => planned.get(definition) as PlannedBean;
  beans.forEach((bean) => (bean.edges = bean.needs.map(beanOf)));
  const edgesOf = (bean: PlannedBean): readonly PlannedBean[] => bean.edges;

  const onceNeeded = replaced.flatMap(
    (definition) => planBean(definition, index, properties).needs,
  );
  const dispensable = new Set(components(onceNeeded.map(beanOf), edgesOf).flat());
  const isRoot = (bean: PlannedBean): boolean =>
    !dispensable.has(bean) || bean.definition.roles.length > 0;
  const roots = dispensable.size > 0 ? beans.filter(isRoot) : beans;

  const cycles: Diagnostic[] = [];
  const steps = components(roots, edgesOf).map((members) => {
    const lone = members.length === 1 ? members[0] : undefined;
    if (lone && !lone.needsFirst.includes(lone.definition)) return members;
    const inside = new Set(members);
    const within = (bean: PlannedBean): PlannedBean[] =>
      bean.needsFirst.map(beanOf).filter((other) => inside.has(other));
    const first = new Map(members.map((bean) => [bean, within(bean)]));
    const firstOf = (bean: PlannedBean): PlannedBean[] => first.get(bean) ?? [];
    const ordered = components(members, firstOf);
    for (const circle of ordered) cycles.push(...cycleIn(circle, firstOf));
    return ordered.flat();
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
  const isSimple = definition.fields.length === 0 && definition.dependsOn.length === 0;
  const direct = isSimple ? index.soleBeans(definition.args) : undefined;
  if (direct) return unordered(definition, direct, direct);

  const wiring = new Wiring(index, properties, definition);
  const args = wiring.list(definition.args, definition.arity);
  for (const dependency of definition.dependsOn) wiring.argument(dependency);
  const needsFirst = [...wiring.needs];
  const fields = definition.fields.map(
    ([key, argument]) => [key, wiring.argument(argument)] as const,
  );
  const { needs, diagnostics } = wiring;
  return { ...unordered(definition, args, needs), needsFirst, fields, diagnostics };
}

function unordered(
  definition: Definition,
  args: readonly Supplier[],
  needs: readonly Definition[],
): PlannedBean {
  return {
    definition,
    needsFirst: needs,
    needs,
    args,
    fields: NONE,
    diagnostics: NONE,
    edges: NONE,
    search: undefined,
    order: 0,
    lowest: 0,
    nextEdge: 0,
  };
}

function cycleIn(
  members: readonly PlannedBean[],
  edgesOf: (bean: PlannedBean) => PlannedBean[],
): Diagnostic[] {
  const inside = new Set(members);
  const walked = new Set<PlannedBean>();
  let next = members[0];
  while (next && !walked.has(next)) {
    walked.add(next);
    next = edgesOf(next).find((other) => inside.has(other));
  }
  if (!next) return [];
  const circle = [...walked].slice([...walked].indexOf(next)).map((bean) => bean.definition);
  const hint = 'give one of them the other as a field, with .inject()';
  return [appMessages.cycle({ chain: [...circle.map(describe), labelOf(next.definition)], hint })];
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
