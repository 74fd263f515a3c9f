import path from 'node:path';
import pino, { type Logger } from 'pino';
import { requestIfKept } from '../web/node/http/current-request.js';
import { readable } from './readable-log.js';
import type { LoggerSettings } from './settings.js';

type Destination = ReturnType<typeof pino.destination>;

const STDOUT = 1;
/** Without a primary logger, `logger()` is this one. */
export const APP_LOGGER = 'app';

/** The loggers of one started app. One that is not configured writes as the primary one does. */
export class Loggers {
  readonly #cwd: string;
  readonly #loggers = new Map<string, Logger>();
  readonly #destinations = new Map<string | number, Destination>();
  readonly #traceFields: () => object | undefined;
  #settings: LoggerSettings;

  constructor(settings: LoggerSettings, cwd: string, traceFields: () => object | undefined) {
    this.#settings = settings;
    this.#cwd = cwd;
    this.#traceFields = traceFields;
  }

  get(name: string = this.#primaryName()): Logger {
    const known = this.#loggers.get(name);
    if (known) return known;
    const own = this.#own(name);
    const { file, console = !file } =
      (own?.file || own?.console !== undefined ? own : this.#own(this.#primaryName())) ?? {};
    const targets = [
      ...(file ? [path.resolve(this.#cwd, file)] : []),
      ...(console ? [STDOUT] : []),
    ];
    const isPretty = own?.pretty ?? this.#own(this.#primaryName())?.pretty ?? process.stdout.isTTY;
    const streams = targets.map((target) => {
      const destination = this.#destination(target);
      return {
        level: 'trace',
        stream: target === STDOUT && isPretty ? readable(destination) : destination,
      };
    });
    const mixin = (_fields: object, _level: number, writer: Logger): object =>
      this.#contextFields(writer === logger ? undefined : writer);
    const logger: Logger = pino(
      { name, level: this.#levelOf(name), mixin },
      pino.multistream(streams),
    );
    this.#loggers.set(name, logger);
    return logger;
  }

  updateLevels(settings: LoggerSettings): void {
    this.#settings = settings;
    for (const [name, logger] of this.#loggers) logger.level = this.#levelOf(name);
  }

  close(): void {
    this.#settings = {};
    for (const [target, destination] of this.#destinations) {
      if (target === STDOUT) continue;
      // A line that comes after the stop is dropped, and must not throw.
      destination.write = () => true;
      destination.end();
    }
  }

  /** The ids of the request and the trace that a line is written in. */
  #contextFields(child: Logger | undefined): object {
    const requestId = requestIfKept()?.id;
    const trace = this.#traceFields();
    if (requestId === undefined && !trace) return {};
    const fields: Record<string, unknown> = { requestId, ...trace };
    // pino would write a key twice if the child has it too, and log stores reject such a line.
    for (const key of Object.keys(child?.bindings() ?? {})) fields[key] = undefined;
    return fields;
  }

  #own(name: string): LoggerSettings[string] | undefined {
    return Object.hasOwn(this.#settings, name) ? this.#settings[name] : undefined;
  }

  #primaryName(): string {
    return Object.keys(this.#settings).find((name) => this.#own(name)?.primary) ?? APP_LOGGER;
  }

  #levelOf(name: string): string {
    return this.#own(name)?.level ?? this.#own(this.#primaryName())?.level ?? 'info';
  }

  /** Synchronous, so that the last lines before an exit are not lost. */
  #destination(dest: string | number): Destination {
    const destination =
      this.#destinations.get(dest) ?? pino.destination({ dest, sync: true, mkdir: true });
    this.#destinations.set(dest, destination);
    return destination;
  }
}
