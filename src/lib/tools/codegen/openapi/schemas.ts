// The model's types as JSON Schema. A server reads more than it writes, so a type has two schemas:
// that of a request allows null and holds the rules, and that of a response says what is always there.
import { defaultOf, demandedIn } from '../../idl/analysis/absence.js';
import { reachedFrom } from '../../idl/analysis/reach.js';
import { pascalCase } from '../../../base/casing.js';
import type { Api, Body, Composite, Enum, Field, IntType, Oneof, Type } from '../../idl/model.js';
import { asWritten } from '../../idl/samples/as-written.js';
import { Sampler } from '../../idl/samples/sampler.js';
import { allOf, orNull } from './combine.js';
import { Components } from './components.js';
import { enumSchema } from './enum-schema.js';
import { BASE64_PATTERN, BINARY, intKeySchema } from './fixed-schemas.js';
import { jsonText, unlessEmpty, type JsonObject } from './json.js';
import { code, deprecationNote, paragraphs, prose } from './markdown.js';
import { ruleSchema } from './rules.js';

export type Side = 'request' | 'response';

const LONGEST_EXAMPLE = 8000;

export class Schemas {
  readonly components: Components;
  /** Whether a request must give the field. */
  readonly isDemanded: (field: Field) => boolean;
  readonly #sampler: Sampler;
  /** The types that some response holds with all their fields. */
  readonly #writtenWhole: ReadonlySet<Composite>;
  /** Those, and the ones that lose fields to headers. */
  readonly #inResponses: ReadonlySet<Composite>;

  constructor(api: Api) {
    this.components = new Components(api);
    this.isDemanded = demandedIn(api);
    this.#sampler = new Sampler(api);
    const payloads = [...api.rpcs.flatMap((rpc) => rpc.responses), ...api.errors];
    const bodies = payloads.flatMap(({ body }) => body ?? []);
    this.#writtenWhole = reachedFrom(
      bodies.flatMap(({ type, fields }) => fields?.map((field) => field.type) ?? type),
    );
    this.#inResponses = reachedFrom(bodies.map(({ type }) => type));
  }

  /** A value that passes the rules. Left to itself, a viewer shows one that the server refuses. */
  exampleOf(type: Type, seed: string, side: Side): unknown {
    const sample = this.#sampler.sample(type, seed);
    if ('impossible' in sample || sample.unmet.length > 0) return undefined;
    const value = side === 'response' ? asWritten(type, sample.value) : sample.value;
    return jsonText(value).length <= LONGEST_EXAMPLE ? value : undefined;
  }

  ofType(type: Type, side: Side): JsonObject {
    switch (type.kind) {
      case 'bool':
        return { type: 'boolean' };
      case 'int':
        return intSchema(type);
      case 'float':
        return floatSchema(type.max);
      case 'string':
        return { type: 'string' };
      case 'bytes': {
        const schema = { type: 'string', format: 'byte', contentEncoding: 'base64' };
        return side === 'request' ? { ...schema, pattern: BASE64_PATTERN } : schema;
      }
      case 'file':
        return BINARY;
      case 'any':
        return {};
      case 'enum':
        return this.#enum(type.declaration, type.asString);
      case 'struct':
      case 'oneof':
        return this.#composite(type.declaration, side);
      case 'list':
        return { type: 'array', items: this.ofType(type.item, side) };
      case 'map': {
        const keys = type.key === 'int' && {
          propertyNames: this.components.referToFixed('IntKey', intKeySchema),
        };
        return { type: 'object', ...keys, additionalProperties: this.ofType(type.item, side) };
      }
      case 'nullable':
        return orNull(this.ofType(type.item, side));
    }
  }

  /** A request's field where null cannot be said: `base` with the field's rule and default. */
  ofValue(field: Field, base = this.ofType(field.type, 'request')): JsonObject {
    const { keywords, notes } = rulesOf(field);
    return this.#annotatedInput(field, allOf([base, keywords]), notes);
  }

  /** A JSON object that has these fields, and for a oneof's member its tag. */
  ofFields(fields: readonly Field[], side: Side, tag?: [string, string]): JsonObject {
    const isRequired = side === 'request' ? this.isDemanded : isAlwaysWritten;
    const required = fields.filter(isRequired).map((field) => field.jsonName);
    const properties = fields.map((field): [string, JsonObject] => [
      field.jsonName,
      this.ofField(field, side),
    ]);
    if (tag) {
      required.unshift(tag[0]);
      properties.unshift([tag[0], { type: 'string', const: tag[1] }]);
    }
    return {
      type: 'object',
      required: unlessEmpty(required),
      properties: Object.fromEntries(properties),
    };
  }

  /** A field's value in JSON. */
  ofField(field: Field, side: Side): JsonObject {
    return side === 'request' ? this.#readField(field) : this.#writtenField(field);
  }

  /** Where headers take some of a struct's fields, the rest are a schema of their own. */
  ofResponseBody({ type, field, fields }: Body): JsonObject {
    if (field) return this.#writtenField({ ...field, writesNull: false });
    if (!fields || type.kind !== 'struct') return this.ofType(type, 'response');
    const { components } = this;
    const struct = type.declaration;
    const own = components.nameOf(struct);
    const name = this.#writtenWhole.has(struct) ? components.derive(own, 'Body') : own;
    return components.refer(name, () => ({
      description: paragraphs(prose(struct.doc)),
      ...this.ofFields(fields, 'response'),
    }));
  }

  #readField(field: Field): JsonObject {
    const { keywords, notes } = rulesOf(field);
    const mayBeAbsent = !this.isDemanded(field);
    const isNullable = mayBeAbsent && !field.required;
    const notNull = field.type.kind === 'any' && !isNullable ? { not: { type: 'null' } } : {};
    let schema = allOf([this.ofType(field.type, 'request'), notNull, keywords]);
    if (field.zeroIsAbsent && mayBeAbsent) {
      const zero = { description: 'Reads as absent.', type: 'integer', const: 0 };
      schema = { anyOf: [schema, zero, { type: 'null' }] };
    } else if (isNullable) {
      schema = orNull(schema);
    }
    return this.#annotatedInput(field, schema, notes);
  }

  /** A default that breaks its rule is not offered, since a viewer would send it. */
  #annotatedInput(field: Field, schema: JsonObject, notes: string | undefined): JsonObject {
    const whole = annotated(field, schema, notes);
    return this.isDemanded(field) ? { ...whole, default: undefined } : whole;
  }

  #writtenField(field: Field): JsonObject {
    const schema = this.ofType(field.type, 'response');
    const mayBeNull = field.whenAbsent === 'stay' && field.writesNull;
    return annotated(field, mayBeNull ? orNull(schema) : schema);
  }

  #composite(composite: Composite, side: Side): JsonObject {
    const { components } = this;
    const own = components.nameOf(composite);
    const suffix = side === 'request' && this.#inResponses.has(composite) ? 'Input' : '';
    return components.refer(suffix ? components.derive(own, suffix) : own, () => ({
      description: paragraphs(prose(composite.doc)),
      ...(composite.kind === 'struct'
        ? this.ofFields(composite.fields, side)
        : this.#members(composite, side, suffix)),
    }));
  }

  /** A discriminator works only with references, so each member is a component of its own. */
  #members(oneof: Oneof, side: Side, suffix: string): JsonObject {
    const { components } = this;
    const members = oneof.fields.map((field) => {
      const name = components.derive(components.nameOf(oneof), memberName(oneof, field), suffix);
      const build = (): JsonObject => this.ofFields([field], side, [oneof.tag, field.jsonName]);
      return [field.jsonName, components.refer(name, build).$ref] as const;
    });
    return {
      oneOf: members.map(([, $ref]) => ({ $ref })),
      discriminator: { propertyName: oneof.tag, mapping: Object.fromEntries(members) },
    };
  }

  #enum(declaration: Enum, asString: boolean): JsonObject {
    const { components } = this;
    const own = components.nameOf(declaration);
    const name = asString ? components.derive(own, 'Name') : own;
    return components.refer(name, () => enumSchema(declaration, asString));
  }
}

function memberName({ fields }: Oneof, { name }: Field): string {
  const alike = fields.filter((field) => pascalCase(field.name) === pascalCase(name));
  return alike.length > 1 || !pascalCase(name) ? `_${name}` : pascalCase(name);
}

function isAlwaysWritten(field: Field): boolean {
  return field.whenAbsent !== 'stay' || field.writesNull;
}

function intSchema({ min, max }: IntType): JsonObject {
  let format: string | undefined;
  if (max < 2n ** 31n) format = 'int32';
  else if (max < 2n ** 63n) format = 'int64';
  return { type: 'integer', format, minimum: min, maximum: max };
}

function floatSchema(max: number | undefined): JsonObject {
  if (max === undefined) return { type: 'number', format: 'double' };
  return { type: 'number', format: 'float', minimum: -max, maximum: max };
}

function rulesOf(field: Field): { keywords: JsonObject; notes: string | undefined } {
  const { keywords, rest } = ruleSchema(field);
  const details = rest.map((check) => code(check.detail)).join(', ');
  return { keywords, notes: details ? `The server also checks: ${details}.` : undefined };
}

function annotated(field: Field, schema: JsonObject, notes?: string): JsonObject {
  return {
    description: paragraphs(prose(field.doc), notes, deprecationNote(field)),
    ...schema,
    default: defaultOf(field),
    deprecated: field.deprecated !== undefined || undefined,
  };
}
