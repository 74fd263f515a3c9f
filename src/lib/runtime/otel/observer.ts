import { context, createContextKey, isSpanContextValid, trace } from '@opentelemetry/api';
import type { Observer } from '../app/observer.js';
import { traceRequests } from './server-spans.js';

/** The key that `suppressTracing` of `@opentelemetry/core` sets, and the SDK's tracer obeys. */
const SUPPRESS_TRACING = createContextKey('OpenTelemetry SDK Context Key SUPPRESS_TRACING');

export function createObserver(): Observer {
  return {
    observe: traceRequests,
    logFields() {
      const ids = trace.getActiveSpan()?.spanContext();
      if (!ids || !isSpanContextValid(ids)) return undefined;
      // OpenTelemetry gives these names to the ids in JSON logs.
      return { trace_id: ids.traceId, span_id: ids.spanId };
    },
    unobserved: (work) => context.with(context.active().setValue(SUPPRESS_TRACING, true), work),
  };
}
