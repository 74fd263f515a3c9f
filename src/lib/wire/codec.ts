import { ASSUMED_SIZE, roomFor } from './expansion.js';
import { DecodeError, toIssue, type Issue, type Key } from './issues.js';
import { parseJson } from './json.js';
import { Reader, type Read, type ReadOptions } from './reader.js';
import { demandValidators } from './validators.js';
import { encode, type Write } from './write-values.js';

/** A Standard Schema, version 1 (https://standardschema.dev). */
export interface Schema<Input, Output> {
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: string;
    readonly validate: (value: unknown) => SchemaResult<Output>;
    readonly types?: { readonly input: Input; readonly output: Output } | undefined;
  };
}

export type SchemaResult<Output> =
  | { readonly value: Output; readonly issues?: undefined }
  | { readonly issues: readonly { readonly message: string; readonly path: readonly Key[] }[] };

/** The functions that each type of the IDL has. `Custom` are the custom validators that its rules need. */
export interface Codec<Value, Input, Custom extends [object?] = [validators?: object]> {
  /** Copies `input`, and fills in zero values and defaults. */
  create(...input: Record<never, never> extends Input ? [input?: Input] : [input: Input]): Value;
  /** Checks types but not rules, and throws a `DecodeError`. */
  fromJson(text: string): Value;
  /** Writes only the IDL's fields. Throws an `EncodeError` if a value has the wrong type. */
  toJson(value: Input): string;
  /** Returns an issue for each rule that the value breaks, at any depth. */
  validate(value: Input, ...validators: Custom): Issue[];
  /** Checks types and rules, for form libraries and other routers. */
  schema(...validators: Custom): Schema<Input, Value>;
}

export function decode<Value>(json: unknown, read: Read<Value>, options: ReadOptions = {}): Value {
  const reader = new Reader(options);
  const value = read(json, reader);
  if (reader.mistakes.length > 0) throw new DecodeError(reader.mistakes.map(toIssue));
  return value;
}

export function codec<Value, Input, Custom extends [object?]>(
  read: Read<Value>,
  write: Write<Input>,
  { exact = false, needs = [] }: { exact?: boolean; needs?: readonly string[] } = {},
): Codec<Value, Input, Custom> {
  return {
    create: (...input) => decode(input[0] ?? {}, read, { source: 'memory' }),
    fromJson: (text) => decode(parseJson(text, exact), read),
    toJson: (value) => encode(value, write, read),
    validate(value, ...custom) {
      const reader = new Reader({
        validators: demandValidators(needs, custom[0]),
        source: 'memory',
      });
      read(value, reader);
      return reader.mistakes.map(toIssue);
    },
    schema(...custom) {
      const validators = demandValidators(needs, custom[0]);
      const options: ReadOptions = { validators, source: 'either', isRequest: true };
      function validate(json: unknown): SchemaResult<Value> {
        const reader = new Reader(options, roomFor(ASSUMED_SIZE));
        const value = read(json, reader);
        if (reader.mistakes.length === 0) return { value };
        return { issues: reader.mistakes.map(({ path, detail }) => ({ path, message: detail })) };
      }
      return { '~standard': { version: 1, vendor: 'gs', validate } };
    },
  };
}
