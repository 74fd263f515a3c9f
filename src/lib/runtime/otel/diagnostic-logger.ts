import type { DiagLogger } from '@opentelemetry/api';
import type { Logger } from 'pino';

/** An exporter whose collector is down fails every few seconds. */
const QUIET_MILLISECONDS = 60_000;
/** The SDK warns that it "will not be initialized" when only one signal is turned off on purpose. */
const TURNED_OFF = /^OTEL_\w+_EXPORTER contains "none"/;

/** Writes OpenTelemetry's own warnings and errors to the app's log, each at most once a minute. */
export function diagnosticLogger(log: Logger): DiagLogger {
  const recent = new Set<string>();
  function warn(...parts: unknown[]): void {
    const message = parts.map(describe).join(' ');
    if (recent.has(message) || TURNED_OFF.test(message)) return;
    recent.add(message);
    setTimeout(() => recent.delete(message), QUIET_MILLISECONDS).unref();
    log.warn(`OpenTelemetry: ${message}`);
  }
  const ignore = (): void => undefined;
  return { error: warn, warn, info: ignore, debug: ignore, verbose: ignore };
}

/** The SDK reports a failed export as the JSON text of its error, stack and all. */
function describe(part: unknown): string {
  if (part instanceof Error) return reasonOf(part);
  if (typeof part !== 'string' || !part.startsWith('{')) return String(part);
  try {
    return reasonOf(JSON.parse(part) as object) || part;
  } catch {
    return part;
  }
}

/** A refused connection to a name with several addresses has only a code. */
function reasonOf({ message, code }: { message?: string; code?: string }): string {
  return message || (code ?? '');
}
