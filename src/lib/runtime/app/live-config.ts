import { isDeepStrictEqual } from 'node:util';
import {
  DiagnosticError,
  diagnosticsOf,
  inReadingOrder,
} from '../../base/diagnostics/diagnostic.js';
import type { Diagnostic } from '../../base/diagnostics/types.js';
import type { Dynamic } from '../conf/binding/dynamic.js';
import { declareValues } from '../conf/binding/file-roles.js';
import { propertiesOf, type Properties } from '../conf/binding/properties.js';
import type { ConfigValue } from '../conf/binding/value.js';
import type { Loaded } from '../conf/load/layer-stack.js';
import { load } from '../conf/load/load.js';
import type { LoadOptions } from '../conf/load/options.js';
import type { RemoteLayer } from '../conf/remote/layer.js';

interface Cell {
  readonly source: ConfigValue<unknown>;
  readonly listeners: Set<(value: unknown, previous: unknown) => unknown>;
  current: unknown;
}

interface Reading {
  /** What the sources hold now. By default what they held before. */
  readonly layer?: RemoteLayer | undefined;
  /** Also checks the values that are not dynamic, which only the next start would read. */
  readonly checksFixedValues?: boolean;
}

/** The configuration of one started app, and the values that follow it. */
export class LiveConfig {
  loaded: Loaded;
  properties: Properties;
  onListenerError: (error: unknown) => void = () => undefined;
  readonly #options: LoadOptions;
  readonly #cells: Cell[] = [];
  readonly #boundAtStart = new Set<ConfigValue<unknown>>();
  readonly #defaults = new Map<string, unknown>();
  #declared: () => readonly ConfigValue<unknown>[] = () => [];
  #lastInputs: () => string[] = () => [];
  #isPlanning = true;
  #queue: Promise<unknown> = Promise.resolve();

  private constructor(options: LoadOptions, loaded: Loaded) {
    this.#options = options;
    this.loaded = loaded;
    this.properties = propertiesOf(loaded, options.splitters);
  }

  static async open(options: LoadOptions): Promise<LiveConfig> {
    return new LiveConfig(options, await load(options));
  }

  /** Names all that will be bound, so that a `_FILE` variable means the same to every bean. */
  declare(values: () => readonly ConfigValue<unknown>[]): void {
    this.#declared = values;
    declareValues(this.loaded.store, values);
  }

  /** Includes the files of a rejected change, since a file that was missing may still appear. */
  inputFiles(): string[] {
    return [...new Set([...this.loaded.inputFiles(), ...this.#lastInputs()])];
  }

  /** The properties, noting each value that is bound as one that a start needs. */
  forPlanning(): Properties {
    const { properties } = this;
    return Object.freeze({
      ...properties,
      bind: <Value>(source: ConfigValue<Value>): Value => {
        const bound = properties.bind(source);
        if (this.#isPlanning) this.#boundAtStart.add(source);
        return bound;
      },
    });
  }

  /** What is bound from now on, as by a job, is not needed for a start. */
  endPlanning(): void {
    this.#isPlanning = false;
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

  refresh(): Promise<void> {
    return this.inTurn(async () => (await this.prepare())());
  }

  /** One at a time, so that an older reading never lands after a newer one. */
  inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.#queue.then(work);
    this.#queue = done.catch(() => undefined);
    return done;
  }

  /** Reads, binds and checks everything. Nothing changes until the result is called. */
  async prepare({ layer, checksFixedValues }: Reading = {}): Promise<() => void> {
    const { remote } = this.loaded;
    const laterDefaults = [...this.#defaults].map((pair) => new Map([pair]));
    const knownRemote = { ...remote, layer: layer ?? remote.layer };
    const onInputs = (inputFiles: () => string[]): void => {
      this.#lastInputs = inputFiles;
    };
    const loaded = await load({ ...this.#options, laterDefaults, knownRemote, onInputs });
    declareValues(loaded.store, this.#declared);
    const properties = propertiesOf(loaded, this.#options.splitters);
    const sources = this.#cells.map(({ source }) => source);
    const fixed = checksFixedValues ? this.#boundAtStart : [];
    const values = bindAll(properties, [...sources, ...fixed]);
    const changes = this.#cells
      .map((cell, index) => ({ cell, next: values[index], previous: cell.current }))
      .filter(({ next, previous }) => !isDeepStrictEqual(next, previous));

    return () => {
      // Every value changes before any listener runs, so none sees a mixture.
      this.loaded = loaded;
      this.properties = properties;
      for (const { cell, next } of changes) cell.current = next;
      for (const { cell, next, previous } of changes) {
        for (const listener of [...cell.listeners]) {
          new Promise((resolve) => resolve(listener(next, previous))).catch(this.onListenerError);
        }
      }
    };
  }
}

function bindAll(properties: Properties, sources: readonly ConfigValue<unknown>[]): unknown[] {
  function attempt(): { values: unknown[]; mistakes: Diagnostic[] } {
    const mistakes: Diagnostic[] = [];
    const values = sources.map((source) => {
      try {
        return properties.bind(source);
      } catch (error) {
        mistakes.push(...diagnosticsOf(error));
        return undefined;
      }
    });
    return { values, mistakes };
  }

  const { values, mistakes } = attempt();
  if (mistakes.length === 0) return values;
  // Only now is every `.secret()` known, so the messages come from a second run.
  throw new DiagnosticError(inReadingOrder(attempt().mistakes));
}
