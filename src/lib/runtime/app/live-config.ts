import { isDeepStrictEqual } from 'node:util';
import {
  DiagnosticError,
  diagnosticsOf,
  inReadingOrder,
} from '../../base/diagnostics/diagnostic.js';
import type { Diagnostic } from '../../base/diagnostics/diagnostic.js';
import type { Dynamic } from '../conf/binding/dynamic.js';
import type { ConfigValue } from '../conf/binding/value.js';
import type { LoadOptions } from '../conf/load.js';
import { loadProperties, type Properties } from '../conf/properties.js';

interface Cell {
  readonly source: ConfigValue<unknown>;
  readonly listeners: Set<(value: unknown, previous: unknown) => unknown>;
  current: unknown;
}

/** The configuration of one started app, and the values that follow it. */
export class LiveConfig {
  properties: Properties;
  onListenerError: (error: unknown) => void = () => undefined;
  readonly #options: LoadOptions;
  readonly #cells: Cell[] = [];
  readonly #defaults = new Map<string, unknown>();
  #queue: Promise<unknown> = Promise.resolve();

  private constructor(options: LoadOptions, properties: Properties) {
    this.#options = options;
    this.properties = properties;
  }

  static async open(options: LoadOptions): Promise<LiveConfig> {
    return new LiveConfig(options, await loadProperties(options));
  }

  dynamic<Value>(source: ConfigValue<Value>): Dynamic<Value> {
    const cell: Cell = { source, listeners: new Set(), current: this.properties.bind(source) };
    this.#cells.push(cell);
    return {
      get value() {
        return cell.current as Value;
      },
      onChange(listener) {
        const entry = (value: unknown, previous: unknown): unknown =>
          listener(value as Value, previous as Value);
        cell.listeners.add(entry);
        return () => void cell.listeners.delete(entry);
      },
    };
  }

  set(key: string, value: unknown): void {
    this.#defaults.delete(key);
    this.#defaults.set(key, value);
  }

  /** One at a time, so that an older reading never lands after a newer one. */
  refresh(): Promise<void> {
    const done = this.#queue.then(() => this.#refresh());
    this.#queue = done.catch(() => undefined);
    return done;
  }

  async #refresh(): Promise<void> {
    const laterDefaults = [...this.#defaults].map((pair) => new Map([pair]));
    const properties = await loadProperties({ ...this.#options, laterDefaults });
    const mistakes: Diagnostic[] = [];
    const changes = this.#cells.flatMap((cell) => {
      try {
        const next = properties.bind(cell.source);
        return isDeepStrictEqual(next, cell.current)
          ? []
          : [{ cell, next, previous: cell.current }];
      } catch (error) {
        mistakes.push(...diagnosticsOf(error));
        return [];
      }
    });
    if (mistakes.length > 0) throw new DiagnosticError(inReadingOrder(mistakes));

    // Every value changes before any listener runs, so none sees a mixture.
    this.properties = properties;
    for (const { cell, next } of changes) cell.current = next;
    for (const { cell, next, previous } of changes) {
      for (const listener of [...cell.listeners]) {
        new Promise((resolve) => resolve(listener(next, previous))).catch(this.onListenerError);
      }
    }
  }
}
