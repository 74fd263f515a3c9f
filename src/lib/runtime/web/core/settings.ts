import { MAX_TIMER } from '../../../base/async.js';

const MEBIBYTE = 1024 * 1024;

/**
 * Where unexpected errors go. You can pass a pino logger or `console`.
 *
 * @example
 * createRouter({ logger: pino() });
 */
export interface Logger {
  error(details: object, message: string): void;
}

/** The options that apply on every host. */
export interface ServingOptions {
  /** The maximum size of a request body, in bytes. 10 MiB by default. */
  readonly bodyLimit?: number | undefined;
  /**
   * The maximum size of a multipart body, in bytes. By default `bodyLimit` if that is given, else
   * 32 MiB.
   */
  readonly multipartLimit?: number | undefined;
  /** Milliseconds between keep-alive messages on a stream or a socket. 15,000 by default. */
  readonly heartbeat?: number | undefined;
  /** Makes generated routes reject unknown JSON fields instead of dropping them. */
  readonly strictJson?: boolean | undefined;
  /** Logs each response of a generated route that its IDL does not declare. For development and tests. */
  readonly checkResponses?: boolean | undefined;
  /** Where unexpected errors go. By default, stderr. */
  readonly logger?: Logger | undefined;
}

export type Settings = {
  readonly [Name in keyof ServingOptions]-?: NonNullable<ServingOptions[Name]>;
};

const STDERR_LOGGER: Logger = {
  error: (details, message) => console.error('%s:', message, (details as { err?: unknown }).err),
};

export function positive(name: string, value: unknown): number {
  if (typeof value === 'number' && value > 0) return value;
  throw new RangeError(`The option ${name} must be a positive number, not ${String(value)}`);
}

export function toSettings(options: ServingOptions): Settings {
  const { bodyLimit, multipartLimit, heartbeat } = options;
  return {
    bodyLimit: positive('bodyLimit', bodyLimit ?? 10 * MEBIBYTE),
    multipartLimit: positive('multipartLimit', multipartLimit ?? bodyLimit ?? 32 * MEBIBYTE),
    heartbeat: Math.min(positive('heartbeat', heartbeat ?? 15_000), MAX_TIMER),
    strictJson: options.strictJson === true,
    checkResponses: options.checkResponses === true,
    logger: options.logger ?? STDERR_LOGGER,
  };
}
