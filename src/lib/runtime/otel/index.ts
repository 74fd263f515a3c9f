// `gs-toolchain/otel`: traces and metrics, through OpenTelemetry's own packages.
export type { TelemetryOptions } from './options.js';
export { telemetry } from './telemetry.js';
