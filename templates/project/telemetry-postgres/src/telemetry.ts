import { PgInstrumentation } from '@opentelemetry/instrumentation-pg';
import { telemetry } from 'gs-toolchain/otel';

/** `OTEL_` variables say where the traces and metrics go. */
export const observability = telemetry({
  serviceName: '__NAME__',
  instrumentations: [new PgInstrumentation()],
});
