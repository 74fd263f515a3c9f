import { labelOf, type Role } from '../container/definition.js';
import type { BeanPlan } from '../container/plan.js';

export interface Plan {
  /** In starting order. */
  readonly beans: readonly {
    readonly name: string;
    readonly tokens: readonly string[];
    readonly needs: readonly string[];
    /** The same as positions in `beans`, since names need not be unique. */
    readonly needsAt: readonly number[];
    readonly roles: readonly Role[];
    readonly registeredAt: string;
  }[];
  readonly skipped: readonly {
    readonly name: string;
    readonly condition: string;
    readonly registeredAt: string;
  }[];
}

export function reportPlan({ steps, index }: BeanPlan): Plan {
  const all = steps.flat();
  const needed = new Set(all.flatMap(({ needs }) => needs));
  const listed = all.filter(({ definition }) => !definition.isBuiltIn || needed.has(definition));
  const positions = new Map(listed.map(({ definition }, position) => [definition, position]));
  const beans = listed.map(({ definition, needs }) => ({
    name: labelOf(definition),
    tokens: definition.tokens.map((token) => token.name),
    needs: [...new Set(needs)].map(labelOf),
    needsAt: [...new Set(needs)].flatMap((need) => positions.get(need) ?? []),
    roles: [...definition.roles],
    registeredAt: definition.isBuiltIn ? 'built in' : definition.site.toString(),
  }));
  const skipped = [...index.skipped].map(([definition, condition]) => ({
    name: labelOf(definition),
    condition,
    registeredAt: definition.site.toString(),
  }));
  return { beans, skipped };
}
