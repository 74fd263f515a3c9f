import { EXPANDS_TOO_FAR, SIZES } from './expansion.js';
import type { IssueCode, Key, Mistake } from './issues.js';
import { MAX_DEPTH, TOO_DEEP, Unreadable } from './json.js';
import { isObject, type JsonObject } from './objects.js';

export const MAX_ISSUES = 100;

/** Reads the value found under `key`. After a mistake, what it returns is never used. */
export type Read<Value> = (json: unknown, reader: Reader, key?: Key) => Value;

export interface ReadOptions {
  /** Given, the rules run too, with these custom validators. */
  readonly validators?: object;
  /** Lets unknown enum members and oneof tags through, as a client must. */
  readonly lenient?: boolean;
  /** Rejects the fields that a type lacks, which are otherwise dropped. */
  readonly strict?: boolean;
  /** The value is on its way out, so only what a writer takes passes. */
  readonly writing?: boolean;
  /** Extra properties are flat on the wire, and under their field's name in memory. By default `wire`. */
  readonly source?: 'wire' | 'memory' | 'either';
  /** Under `"nulls": "strict"`, only a request's nulls are rejected. */
  readonly isRequest?: boolean;
  /** The top-level fields whose bytes may be given as a `Blob`. */
  readonly files?: readonly Key[];
}

export interface Attempt<Value> {
  readonly value: Value;
  readonly mistakes: readonly Mistake[];
  readonly typeMistake: readonly (Key | undefined)[] | undefined;
}

/** The state of one pass over a value: where it is, and what was wrong so far. */
export class Reader {
  readonly mistakes: Mistake[] = [];
  readonly options: ReadOptions;
  lenient: boolean;
  /** The objects that are being read as members of a tagged union, each with the key of its tag. */
  tags: Map<object, string> | undefined;
  strict: boolean;
  /** How many more bytes of values it may build. */
  private room: number;
  private readonly validators: object | undefined;
  /** The first `depth` of these lead to where it is. Most values need no more room than this. */
  private readonly path: (Key | undefined)[] = ['', '', '', ''];
  private depth = 0;
  private lastTypeMistake: readonly (Key | undefined)[] | undefined;
  /** Whether rules run, and nothing has happened yet that could keep one from running. */
  private checksAll: boolean;

  constructor(options: ReadOptions, room = Infinity) {
    this.room = room;
    this.options = options;
    this.validators = options.validators;
    this.checksAll = options.validators !== undefined;
    this.lenient = options.lenient === true;
    this.strict = options.strict === true;
  }

  /** Steps into an object, whose copy takes `size` bytes. Unless it returns false, `leave` must follow. */
  enter(json: unknown, key: Key | undefined, size = SIZES.object): json is JsonObject {
    if (isObject(json) && !(json instanceof Unreadable)) return this.descend(key, size);
    this.mismatch(json, key, 'must be an object');
    return false;
  }

  descend(key: Key | undefined, size: number): boolean {
    if (!this.spend(size)) return false;
    if (this.depth < MAX_DEPTH) {
      this.path[this.depth++] = key;
      return true;
    }
    this.mismatch(new Unreadable(TOO_DEEP, 'limit'), key, '');
    return false;
  }

  leave<Value>(value: Value): Value {
    this.depth--;
    return value;
  }

  /** Returns whether there is room for a value of this size. Without, the whole input is rejected. */
  spend(size: number): boolean {
    this.room -= size;
    if (this.room >= 0) return true;
    this.checksAll = false;
    this.mistakes.splice(0, MAX_ISSUES, { path: [], detail: EXPANDS_TOO_FAR, code: 'limit' });
    return false;
  }

  /** Whether a closed struct and an exclusive union are checked. They are wherever rules run. */
  get refusesMore(): boolean {
    return this.validators !== undefined && this.options.writing !== true;
  }

  /** Whether so much is wrong that reading on would tell no more. */
  get isFull(): boolean {
    return this.mistakes.length >= MAX_ISSUES || this.room < 0;
  }

  /** Applies a rule's limit on the size of a list or a map, before any item is built. */
  atMost(json: unknown, max: number, detail: string): unknown {
    if (this.validators === undefined || typeof json !== 'object' || json === null) return json;
    if (json instanceof Unreadable) return json;
    const size = Array.isArray(json) ? json.length : Object.keys(json).length;
    return size > max ? new Unreadable(detail, 'rule') : json;
  }

  takesFile(key: Key | undefined): boolean {
    const field = this.depth > 1 ? this.path[1] : key;
    return field !== undefined && this.options.files?.includes(field) === true;
  }

  /** Records that `json` has the wrong type. The result only satisfies the caller's signature. */
  mismatch<Value>(json: unknown, key: Key | undefined, expectation: string): Value {
    if (json instanceof Unreadable) this.refuse(key, json.detail, json.code);
    else if (json != null) this.refuse(key, expectation, 'type');
    else this.refuse(key, json === null ? 'must not be null' : 'is required', 'required');
    this.lastTypeMistake = [...this.here(), key];
    this.checksAll = false;
    return json as Value;
  }

  refuse(key: Key | undefined, detail: string, code: IssueCode = 'rule'): void {
    if (this.isFull) return;
    const path = [...this.here(), key].filter((step): step is Key => step !== undefined);
    this.mistakes.push({ path, detail, code });
  }

  refuseNull(json: unknown, key: Key): void {
    if (json === null && this.options.isRequest) this.mismatch(json, key, '');
  }

  /** Runs `read`, and takes back the mistakes that it makes. */
  attempt<Value>(read: () => Value): Attempt<Value> {
    const { lastTypeMistake } = this;
    const count = this.mistakes.length;
    const value = read();
    const mistakes = this.room < 0 ? [] : this.mistakes.splice(count);
    const typeMistake = this.lastTypeMistake === lastTypeMistake ? undefined : this.lastTypeMistake;
    this.lastTypeMistake = lastTypeMistake;
    return { value, mistakes, typeMistake };
  }

  /** Makes an attempt count after all. */
  keep<Value>({ value, mistakes, typeMistake }: Attempt<Value>): Value {
    for (const mistake of mistakes) if (!this.isFull) this.mistakes.push(mistake);
    this.lastTypeMistake = typeMistake ?? this.lastTypeMistake;
    return value;
  }

  refuseOthers(json: JsonObject, known: readonly string[]): void {
    for (const key of Object.keys(json)) {
      if (this.isFull) return;
      if (key === this.tags?.get(json)) continue;
      if (json[key] !== undefined && !known.includes(key)) {
        this.refuse(key, 'is not a known field', 'unknown');
      }
    }
  }

  /** Whether to run the rule of the field just read: never on a value of the wrong type. */
  checks(key: Key | undefined): boolean {
    return this.checksAll || this.canCheck(key);
  }

  private canCheck(key: Key | undefined): boolean {
    if (this.validators === undefined || this.room < 0) return false;
    const mistake = this.lastTypeMistake;
    if (mistake === undefined) return true;
    const path = this.here();
    return mistake[path.length] !== key || path.some((step, depth) => mistake[depth] !== step);
  }

  /** Calls a custom validator. Only `true` passes, so a forgotten `async` never does. */
  passes(name: string, ...values: unknown[]): boolean {
    const validators = this.validators as Record<string, (...values: unknown[]) => unknown>;
    // Only the validators of requests are demanded.
    if (this.options.writing && !validators[name]) return true;
    return validators[name]?.(...values) === true;
  }

  private here(): (Key | undefined)[] {
    return this.path.slice(0, this.depth);
  }
}
