import type { ScalarType } from '../model/described-key.js';
import * as scalars from './scalars.js';

/** The part of a Standard Schema (zod, valibot and others) that a check uses. */
export interface CheckSchema {
  readonly '~standard': {
    readonly validate: (value: unknown) => CheckResult | Promise<CheckResult>;
  };
}

interface CheckResult {
  readonly issues?: readonly { readonly message: string }[] | undefined;
}

export type Shape =
  | {
      readonly kind: 'scalar';
      readonly type: ScalarType;
      readonly choices?: readonly string[];
      readonly expected: string;
      readonly convert: (text: string) => unknown;
    }
  | { readonly kind: 'list' | 'map'; readonly item: Spec }
  | { readonly kind: 'struct'; readonly fields: readonly (readonly [string, Spec])[] };

export interface Spec {
  readonly shape: Shape;
  readonly checks: readonly {
    readonly test: CheckSchema | ((value: never) => boolean);
    readonly message: string;
  }[];
  readonly fallback?: { readonly value: unknown };
  readonly isSecret?: boolean;
  readonly key?: string;
  readonly description?: string;
}

/** What a key is bound to. Each method returns a new type, and leaves this one as it is. */
export class ConfigType<Value> {
  /** Only carries the type. */
  declare readonly '~value': Value;
  readonly '~spec': Spec;

  constructor(spec: Spec) {
    this['~spec'] = spec;
  }

  /** The value when the key is not set. */
  default(value: Exclude<Value, undefined>): ConfigType<Exclude<Value, undefined>> {
    return new ConfigType({ ...this['~spec'], fallback: { value } });
  }

  optional(): ConfigType<Value | undefined> {
    return new ConfigType({ fallback: { value: undefined }, ...this['~spec'] });
  }

  /**
   * Masks the value in every message, along with any value that includes it through a placeholder.
   */
  secret(): ConfigType<Value> {
    return new ConfigType(asSecret(this['~spec']));
  }

  /** Says what the key is for. `gs conf schema` passes it on to editors and to its table. */
  describe(description: string): ConfigType<Value> {
    return new ConfigType({ ...this['~spec'], description });
  }

  /** The key of a struct's field, where that is not its name. It may be `'${hosts:=a;b}>>name'`. */
  key(key: string): ConfigType<Value> {
    return new ConfigType({ ...this['~spec'], key });
  }

  /** Rejects a value that fails a predicate or a synchronous Standard Schema. */
  check(
    test: CheckSchema | ((value: Exclude<Value, undefined>) => boolean),
    message = 'fails its check',
  ): ConfigType<Value> {
    const spec = this['~spec'];
    return new ConfigType({ ...spec, checks: [...spec.checks, { test, message }] });
  }
}

/** The value that a type binds: `type DbConfig = Infer<typeof Db>`. */
export type Infer<Type extends ConfigType<unknown>> = Type['~value'];

type Fields = Readonly<Record<string, { readonly '~value': unknown; readonly '~spec': Spec }>>;

function ofShape<Value>(shape: Shape): ConfigType<Value> {
  return new ConfigType({ shape, checks: [] });
}

/** Secret items make the whole a secret, since one value may hold them all, as in `a,b`. */
function collection<Value>(kind: 'list' | 'map', item: Spec): ConfigType<Value> {
  return new ConfigType({ shape: { kind, item }, checks: [], isSecret: !!item.isSecret });
}

/** The parts are marked too, since the root has no key that could mark them as a parent does. */
function asSecret(spec: Spec): Spec {
  return { ...spec, shape: withSecretParts(spec.shape), isSecret: true };
}

function withSecretParts(shape: Shape): Shape {
  if (shape.kind === 'scalar') return shape;
  if (shape.kind !== 'struct') return { ...shape, item: asSecret(shape.item) };
  return { ...shape, fields: shape.fields.map(([name, field]) => [name, asSecret(field)]) };
}

function scalar<Value>(
  type: ScalarType,
  expected: string,
  convert: (text: string) => Value | undefined,
  choices: readonly string[] = [],
): ConfigType<Value> {
  return ofShape({
    kind: 'scalar',
    type,
    choices,
    expected,
    convert: (text) => convert(text.trim()),
  });
}

/** As `t.enum`, for choices in lower case that may be written in any case. */
export function anyCaseEnum(choices: readonly string[]): ConfigType<string> {
  const convert = (text: string): string | undefined =>
    choices.find((choice) => choice === text.toLowerCase());
  return scalar('enum in any case', `one of ${choices.join(', ')}`, convert, choices);
}

/**
 * @example
 * const Db = t.struct({ url: t.string(), pool: t.int().default(8), timeout: t.duration() });
 */
export const t = {
  string: (): ConfigType<string> =>
    ofShape({ kind: 'scalar', type: 'string', expected: 'text', convert: (text) => text }),
  int: (): ConfigType<number> => scalar('int', 'an integer within ±(2^53−1)', scalars.toInt),
  bigint: (): ConfigType<bigint> => scalar('bigint', 'an integer', scalars.toBigint),
  float: (): ConfigType<number> => scalar('float', 'a number', scalars.toFloat),
  bool: (): ConfigType<boolean> => scalar('bool', 'true or false', scalars.toBool),
  /** `1h30m` or `PT1H30M`, in milliseconds. */
  duration: (): ConfigType<number> =>
    scalar('duration', 'a duration such as 1h30m or 500ms', scalars.toDuration),
  /** `10MiB`, in bytes. */
  bytes: (): ConfigType<number> => scalar('bytes', 'a size such as 10MiB', scalars.toBytes),
  date: (): ConfigType<Date> => scalar('date', 'a date such as 2031-03-01', scalars.toDate),
  url: (): ConfigType<URL> => scalar('url', 'an absolute URL', scalars.toUrl),

  enum<const Choice extends string>(choices: readonly Choice[]): ConfigType<Choice> {
    const convert = (text: string): Choice | undefined => choices.find((choice) => choice === text);
    return scalar('enum', `one of ${choices.join(', ')}`, convert, choices);
  },

  /** A custom type. `convert` rejects text by throwing, or by returning `undefined`. */
  custom<Value>(
    convert: (text: string) => Value | undefined,
    expected = 'valid',
  ): ConfigType<Value> {
    return ofShape({ kind: 'scalar', type: 'custom', expected, convert });
  },

  list<Item>(item: ConfigType<Item>): ConfigType<Item[]> {
    return collection('list', item['~spec']);
  },

  map<Item>(item: ConfigType<Item>): ConfigType<Record<string, Item>> {
    return collection('map', item['~spec']);
  },

  struct<Members extends Fields>(
    fields: Members,
  ): ConfigType<{ [Name in keyof Members]: Members[Name]['~value'] }> {
    const specs = Object.entries(fields).map(([name, type]) => [name, type['~spec']] as const);
    return ofShape({ kind: 'struct', fields: specs });
  },
};
