import { MAX_TIMER } from '../../base/async.js';

const MEBIBYTE = 1024 * 1024;

/** A pino logger fits, and so does `console`. */
export interface Logger {
  error(details: object, message: string): void;
}

export interface RouterOptions {
  /** The most bytes in a request body. 10 MiB by default. */
  readonly bodyLimit?: number | undefined;
  /** The most bytes in a multipart body. By default `bodyLimit` if that is given, else 32 MiB. */
  readonly multipartLimit?: number | undefined;
  /** Milliseconds between the comments that keep a quiet stream open. 15,000 by default. */
  readonly heartbeat?: number | undefined;
  /** Where unexpected errors go. By default, stderr. */
  readonly logger?: Logger | undefined;
}

export type Settings = {
  readonly [Name in keyof RouterOptions]-?: NonNullable<RouterOptions[Name]>;
};

const STDERR_LOGGER: Logger = {
  error: (details, message) => console.error('%s:', message, (details as { err?: unknown }).err),
};

export function toSettings(options: RouterOptions): Settings {
  function positive(name: Exclude<keyof RouterOptions, 'logger'>, fallback: number): number {
    const value = options[name] ?? fallback;
    if (typeof value === 'number' && value > 0) return value;
    throw new RangeError(`The router's ${name} must be a positive number, not ${String(value)}`);
  }

  return {
    bodyLimit: positive('bodyLimit', 10 * MEBIBYTE),
    multipartLimit: positive('multipartLimit', options.bodyLimit ?? 32 * MEBIBYTE),
    heartbeat: Math.min(positive('heartbeat', 15_000), MAX_TIMER),
    logger: options.logger ?? STDERR_LOGGER,
  };
}
