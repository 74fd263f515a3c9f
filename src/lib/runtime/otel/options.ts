// These types name no package of OpenTelemetry, so they compile without one and fit each version.

/** What the classes of the `@opentelemetry/instrumentation-*` packages have in common. */
export interface Instrumentation {
  readonly instrumentationName: string;
  enable(): void;
  disable(): void;
  setTracerProvider(provider: object): void;
  setMeterProvider(provider: object): void;
}

export interface TelemetryOptions {
  /** Used unless `OTEL_SERVICE_NAME` or `OTEL_RESOURCE_ATTRIBUTES` names the service. */
  readonly serviceName?: string | undefined;
  /**
   * The instrumentations to enable. They also apply to CommonJS packages that were imported
   * earlier, and to bundled packages.
   */
  readonly instrumentations?: readonly Instrumentation[] | undefined;
  /** More options for `NodeSDK`, such as `views`. `false` if you start an SDK yourself. */
  readonly sdk?: Readonly<Record<string, unknown>> | false | undefined;
}
