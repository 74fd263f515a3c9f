import type { Role } from '../container/definition.js';
import type { BeanPlan } from '../container/plan.js';
import { labelOf } from '../container/slot.js';

export interface Plan {
  /** In starting order. */
  readonly beans: readonly {
    readonly name: string;
    readonly tokens: readonly string[];
    readonly needs: readonly string[];
    /** The same dependencies as indexes into `beans`, because names may not be unique. */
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
  const listed = all.filter((slot) => !slot.definition.isBuiltIn || needed.has(slot));
  const positions = new Map(listed.map((slot, position) => [slot, position]));
  const beans = listed.map((slot) => {
    const { tokens, roles, isBuiltIn, site } = slot.definition;
    const needs = [...new Set(slot.needs)];
    return {
      name: labelOf(slot),
      tokens: tokens.map((token) => token.name),
      needs: needs.map(labelOf),
      needsAt: needs.flatMap((need) => positions.get(need) ?? []),
      roles: [...roles],
      registeredAt: isBuiltIn ? 'built in' : site.toString(),
    };
  });
  const skipped = index.skipped.map((slot) => ({
    name: labelOf(slot),
    condition: slot.ruledOutBy ?? '',
    registeredAt: slot.definition.site.toString(),
  }));
  return { beans, skipped };
}
