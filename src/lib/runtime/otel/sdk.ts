import { context, diag, DiagLogLevel, metrics, propagation, trace } from '@opentelemetry/api';
import {
  defaultResource,
  envDetector,
  hostDetector,
  processDetector,
  resourceFromAttributes,
  serviceInstanceIdDetector,
  type ResourceDetector,
} from '@opentelemetry/resources';
import { NodeSDK } from '@opentelemetry/sdk-node';
import type { Logger } from 'pino';
import { diagnosticLogger } from './diagnostic-logger.js';

/** An exporter retries for longer than this when its collector is down. */
const FLUSH_MILLISECONDS = 5000;

/** None of them uses the network. A later one overrides an earlier one. */
const DETECTORS = [
  serviceInstanceIdDetector,
  // This one is async, and the SDK logs an error when a Prometheus scrape meets such an attribute.
  without('host.id', hostDetector),
  // An argument such as `-Ddb.password=…` must not be sent with every span.
  without('process.command_args', processDetector),
  envDetector,
];

function without(attribute: string, detector: ResourceDetector): ResourceDetector {
  return {
    detect(options) {
      const { attributes } = detector.detect(options);
      return { attributes: { ...attributes, [attribute]: undefined } };
    },
  };
}

/** Starts OpenTelemetry's SDK. The result flushes and stops it, and never rejects. */
export function startSdk(
  options: Readonly<Record<string, unknown>>,
  serviceName: string | undefined,
  log: Logger,
): () => Promise<void> {
  const { OTEL_LOG_LEVEL, OTEL_NODE_RESOURCE_DETECTORS } = process.env;
  const own = diagnosticLogger(log);
  // With the variable set, the SDK writes to the console itself.
  if (!OTEL_LOG_LEVEL) diag.setLogger(own, DiagLogLevel.WARN);
  const named = resourceFromAttributes(serviceName ? { 'service.name': serviceName } : {});
  const sdk = new NodeSDK({
    resource: defaultResource().merge(named),
    ...(!OTEL_NODE_RESOURCE_DETECTORS && { resourceDetectors: DETECTORS }),
    ...options,
  });
  sdk.start();

  return async () => {
    let timer: NodeJS.Timeout | undefined;
    const expired = new Promise((_resolve, reject) => {
      const error = new Error(`no answer within ${FLUSH_MILLISECONDS} ms`);
      timer = setTimeout(() => reject(error), FLUSH_MILLISECONDS);
    });
    // A collector that is down is no reason for the service to exit with a failure.
    await Promise.race([sdk.shutdown(), expired]).catch((error) =>
      own.warn('the last telemetry was not sent:', error),
    );
    clearTimeout(timer);
    for (const api of [trace, metrics, propagation, context, diag]) api.disable();
  };
}
