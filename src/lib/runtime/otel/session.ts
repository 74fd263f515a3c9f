// OpenTelemetry has one SDK for each process. Apps that run side by side share the first one's.
import { metrics, trace } from '@opentelemetry/api';
import { UndiciInstrumentation } from '@opentelemetry/instrumentation-undici';
import type { Logger } from 'pino';
import { outgoingUrl } from './http-attributes.js';
import type { Instrumentation, TelemetryOptions } from './options.js';
import { patchLoadedPackages } from './patch-loaded.js';
import { startSdk } from './sdk.js';

const FETCH_INSTRUMENTATION = '@opentelemetry/instrumentation-undici';

interface Session {
  apps: number;
  /** By name, since two of a kind would report everything twice. */
  readonly instrumentations: Map<string, Instrumentation>;
  readonly stopSdk: (() => Promise<void>) | undefined;
}

let current: Session | undefined;
let ending: Promise<void> | undefined;

/** Starts the SDK unless it runs already. The result stops it, unless another app still uses it. */
export async function joinSession(
  { sdk = {}, serviceName, instrumentations = [] }: TelemetryOptions,
  log: Logger,
): Promise<() => Promise<void>> {
  await ending;
  const session: Session = (current ??= {
    apps: 0,
    instrumentations: new Map(),
    stopSdk: sdk === false ? undefined : startSdk(sdk, serviceName, log),
  });
  session.apps++;
  for (const instrumentation of instrumentations) add(session, instrumentation, log);
  // Whoever starts an SDK has chosen its instrumentations too.
  if (sdk !== false && !session.instrumentations.has(FETCH_INSTRUMENTATION)) {
    add(session, new UndiciInstrumentation({ startSpanHook: outgoingUrl }), log);
  }

  return async () => {
    if (--session.apps > 0) return;
    current = undefined;
    for (const instrumentation of session.instrumentations.values()) instrumentation.disable();
    await (ending = session.stopSdk?.());
  };
}

function add({ instrumentations }: Session, instrumentation: Instrumentation, log: Logger): void {
  const known = instrumentations.get(instrumentation.instrumentationName);
  if (known) return known === instrumentation ? undefined : instrumentation.disable();
  instrumentations.set(instrumentation.instrumentationName, instrumentation);
  instrumentation.setTracerProvider(trace.getTracerProvider());
  instrumentation.setMeterProvider(metrics.getMeterProvider());
  instrumentation.enable();
  patchLoadedPackages(instrumentation, (message) => log.warn(message));
}
