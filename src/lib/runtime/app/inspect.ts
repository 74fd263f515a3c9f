import {
  diagnosticsOf,
  inReadingOrder,
  type Diagnostic,
} from '../../base/diagnostics/diagnostic.js';
import { loadProperties } from '../conf/load/load.js';
import type { LoadOptions } from '../conf/load/options.js';
import { Usage } from '../conf/model/usage.js';
import { excuseUnsetKeys } from '../conf/remote/layer.js';
import { BeanIndex } from '../container/bean-index.js';
import { wireSlot } from '../container/plan.js';
import { Registry } from '../container/registry.js';
import type { Inspection } from './cli-bridge.js';
import { HttpHandler } from './context.js';
import { missingMethods } from './missing-methods.js';
import { Observer } from './observer.js';
import { reportPlan, type Plan } from './plan-report.js';
import { prepareApp, type PreparedApp } from './prepare.js';
import { probesOf } from './probes.js';

export async function inspect(registry: Registry, layers: LoadOptions): Promise<Inspection> {
  const usage = new Usage();
  let plan: Plan | undefined;
  let diagnostics: readonly Diagnostic[];
  let mayLackArguments = false;
  let parts: Parts = {};
  try {
    const prepared = await prepareApp(registry, { ...layers, usage });
    plan = reportPlan(prepared.plan);
    mayLackArguments = prepared.plan.index.active.some(
      ({ definition: { arity, args } }) => Object.keys(args).length < arity,
    );
    parts = partsOf(prepared);
    const { config, unsetKeys } = prepared;
    const unset = excuseUnsetKeys(inReadingOrder(unsetKeys), config.loaded.remote.layer);
    diagnostics = [
      ...config.properties.warnings,
      ...unset,
      ...prepared.plan.index.active.flatMap(missingMethods),
    ];
  } catch (error) {
    diagnostics = diagnosticsOf(error);
  }

  const skipped = await usageOfSkipped(registry, layers);
  for (const { path, isSecret } of skipped.bound.values()) usage.bind({ path, isSecret });
  const reads = [...usage.reads, ...skipped.reads];
  return { diagnostics, plan, reads, bound: [...usage.bound.values()], mayLackArguments, ...parts };
}

type Parts = Pick<Inspection, 'probes' | 'usesTelemetry'>;

function partsOf({ plan: { index }, settings: { http } }: PreparedApp): Parts {
  const isServing = http.enabled && index.find(HttpHandler).found.length > 0;
  return {
    probes: isServing ? probesOf(http) : [],
    usesTelemetry: index.find(Observer).found.length > 0,
  };
}

/** The keys of a skipped bean must not be reported as unread, and its secrets must stay masked. */
async function usageOfSkipped(registry: Registry, layers: LoadOptions): Promise<Usage> {
  const usage = new Usage();
  try {
    const properties = await loadProperties({ ...layers, usage });
    const index = new BeanIndex(Registry.expand(registry, properties).definitions, properties);
    for (const slot of index.skipped) wireSlot(slot, index, properties);
  } catch (error) {
    // `prepareApp` has reported the same.
    diagnosticsOf(error);
  }
  return usage;
}
