// The model's types as JSON Schema. A server reads more than it writes, so a type has two schemas:
// that of a request allows null and holds the rules, and that of a response says what is always there.
import { defaultOf, demandedIn, takesNull } from '../../idl/analysis/absence.js';
import { reachedFrom } from '../../idl/analysis/reach.js';
import { pascalCase } from '../../../base/casing.js';
import type {
  Api,
  Body,
  Composite,
  Enum,
  Field,
  IntType,
  NamedType,
  Oneof,
  Struct,
  Type,
  Union,
  UnionMember,
} from '../../idl/model.js';
import { asWritten, flattened } from '../../idl/samples/as-written.js';
import { Sampler } from '../../idl/samples/sampler.js';
import { allOf, orNull } from './combine.js';
import { Components } from './components.js';
import { described, noteOnChecks } from './descriptions.js';
import { enumSchema, stringEnumSchema } from './enum-schema.js';
import { BASE64_PATTERN, BINARY, DATETIME_PATTERN, intKeySchema } from './fixed-schemas.js';
import { jsonText, unlessEmpty, type JsonObject } from './json.js';
import { paragraphs } from './markdown.js';
import { ruleSchema, structRuleSchema } from './rules.js';
import { hasInputSchemaIn } from './sides.js';

export type Side = 'request' | 'response';

const LONGEST_EXAMPLE = 8000;
const NOT_NULL = { not: { type: 'null' } };

/** The key that names a member, and the schema of its value. */
type Tag = readonly [key: string, schema: JsonObject];

const UNSET_ENUM = { description: 'Not set.', type: 'integer', const: 0 };

export class Schemas {
  readonly components: Components;
  /** Whether a request must give the field. */
  readonly isDemanded: (field: Field) => boolean;
  readonly #sampler: Sampler;
  /** The types that some response holds with all their fields. */
  readonly #writtenWhole: ReadonlySet<Composite>;
  readonly #hasInputSchema: (declaration: Composite | NamedType) => boolean;
  readonly #api: Api;

  constructor(api: Api) {
    this.components = new Components(api);
    this.isDemanded = demandedIn(api);
    this.#sampler = new Sampler(api);
    const payloads = [...api.rpcs.flatMap((rpc) => rpc.responses), ...api.errors];
    const bodies = payloads.flatMap(({ body }) => body ?? []);
    this.#writtenWhole = reachedFrom(
      bodies.flatMap(({ type, fields }) => fields?.map((field) => field.type) ?? type),
    );
    this.#hasInputSchema = hasInputSchemaIn(api);
    this.#api = api;
  }

  /** A value that passes the rules. Left to itself, a viewer shows one that the server refuses. */
  exampleOf(type: Type, seed: string, side: Side): unknown {
    const sample = this.#sampler.sample(type, seed);
    if ('impossible' in sample || sample.unmet.length > 0) return undefined;
    const value = flattened(
      type,
      side === 'response' ? asWritten(type, sample.value) : sample.value,
    );
    return jsonText(value).length <= LONGEST_EXAMPLE ? value : undefined;
  }

  ofType(type: Type, side: Side): JsonObject {
    if (type.named) return this.#named(type.named, side);
    const { nullIsEmpty, takesZero, ...plain } = type;
    if (takesZero) return { anyOf: [this.ofType(plain, side), UNSET_ENUM] };
    if (nullIsEmpty) return orNull(this.ofType(plain, side));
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
      case 'date':
        return { type: 'string', format: 'date' };
      case 'datetime': {
        const schema = { type: 'string', format: 'date-time' };
        return side === 'request' ? { ...schema, pattern: DATETIME_PATTERN } : schema;
      }
      case 'stringEnum': {
        const name = this.components.nameOf(type.declaration);
        return this.components.refer(name, () => stringEnumSchema(type.declaration));
      }
      case 'file':
        return BINARY;
      case 'any':
        return {};
      case 'enum':
        return this.#enum(type.declaration, type.asString);
      case 'struct':
      case 'oneof':
      case 'union':
        return this.#composite(type.declaration, side);
      case 'list':
        return {
          type: 'array',
          items: this.ofType(type.item, side),
          ...(type.isSet && { uniqueItems: true }),
        };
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
  ofValue(field: Field, base?: JsonObject): JsonObject {
    const { keywords, notes } = rulesOf(field, base !== undefined);
    return this.#annotatedInput(
      field,
      allOf([base ?? this.ofType(field.type, 'request'), keywords]),
      notes,
    );
  }

  /** A JSON object that has these fields, and for a member its tag. */
  ofFields(all: readonly Field[], side: Side, tag?: Tag): JsonObject {
    const fields = all.filter(({ isExtra, jsonName }) => !isExtra && jsonName !== tag?.[0]);
    const extra = all.find(({ isExtra }) => isExtra)?.type;
    const isRequired = side === 'request' ? this.isDemanded : isAlwaysWritten;
    const required = fields.filter(isRequired).map((field) => field.jsonName);
    const properties = fields.map((field): [string, JsonObject] => [
      field.jsonName,
      this.ofField(field, side),
    ]);
    if (tag) {
      required.unshift(tag[0]);
      properties.unshift([...tag]);
    }
    return {
      type: 'object',
      required: unlessEmpty(required),
      properties: Object.fromEntries(properties),
      additionalProperties: extra?.kind === 'map' ? this.ofType(extra.item, side) : undefined,
    };
  }

  /** The same, and in a request the rules that are about the struct as a whole. */
  ofStruct(
    struct: Struct,
    fields: readonly Field[],
    side: Side,
    tag?: Tag,
  ): { schema: JsonObject; notes?: string | undefined } {
    const open = this.ofFields(fields, side, tag);
    const schema = struct.isClosed ? { ...open, additionalProperties: false } : open;
    if (side === 'response') return { schema };
    const { keywords, rest } = structRuleSchema(struct.rule, fields);
    const onExtra = fields.find(({ isExtra }) => isExtra)?.rule?.checks ?? [];
    const notes = paragraphs(noteOnChecks(rest), noteOnChecks(onExtra, ' the extra properties'));
    return { schema: { ...schema, ...keywords }, notes };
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
    return components.refer(name, () => described(struct, this.ofFields(fields, 'response')));
  }

  #readField(field: Field): JsonObject {
    const { keywords, notes } = rulesOf(field);
    const mayBeAbsent = !this.isDemanded(field);
    const isNullable = takesNull(field, !mayBeAbsent, this.#api);
    const notNull = field.type.kind === 'any' && !isNullable ? NOT_NULL : {};
    let schema = allOf([this.ofType(field.type, 'request'), notNull, keywords]);
    if (field.zeroIsAbsent && mayBeAbsent) {
      const zero = { description: 'Reads as absent.', type: 'integer', const: 0 };
      schema = { anyOf: [schema, zero, ...(isNullable ? [{ type: 'null' }] : [])] };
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
    const mayBeNull = field.isNullable || (field.whenAbsent === 'stay' && field.writesNull);
    return annotated(field, mayBeNull ? orNull(schema) : schema);
  }

  #composite(composite: Composite, side: Side): JsonObject {
    const name = this.#nameOf(composite, side);
    const suffix = name === this.components.nameOf(composite) ? '' : 'Input';
    return this.components.refer(name, () => {
      if (composite.kind === 'oneof')
        return described(composite, this.#members(composite, side, suffix));
      if (composite.kind === 'struct') {
        const { schema, notes } = this.ofStruct(composite, composite.fields, side);
        return described(composite, schema, { notes });
      }
      const { tag } = composite;
      return described(
        composite,
        tag === undefined
          ? this.#untagged(composite, side)
          : this.#tagged(composite, tag, side, suffix),
      );
    });
  }

  /** A discriminator works only with references, so each member is a component of its own. */
  #members(oneof: Oneof, side: Side, suffix: string): JsonObject {
    const { components } = this;
    const members = oneof.fields.map((field) => {
      const name = components.derive(components.nameOf(oneof), memberName(oneof, field), suffix);
      const tag: Tag = [oneof.tag, tagSchema([field.jsonName])];
      const build = (): JsonObject => this.ofFields([field], side, tag);
      return [field.jsonName, components.refer(name, build).$ref] as const;
    });
    return {
      oneOf: members.map(([, $ref]) => ({ $ref })),
      discriminator: { propertyName: oneof.tag, mapping: Object.fromEntries(members) },
    };
  }

  /** Unless it is exclusive, several members may fit a value, and the server takes one of them. */
  #untagged({ fields, isExclusive }: Union, side: Side): JsonObject {
    const members = fields.map((field) => {
      const schema = allOf([
        this.ofType(field.type, side),
        field.type.kind === 'any' ? NOT_NULL : {},
      ]);
      return described(field, schema);
    });
    // A response's schemas have no rules, which may be all that tells two members apart.
    return isExclusive && side === 'request' ? { oneOf: members } : { anyOf: members };
  }

  #tagged(union: Union, key: string, side: Side, suffix: string): JsonObject {
    const { components } = this;
    const members = union.members.map((member) => {
      const { field, tags } = member;
      if (statesItsTags(member)) return { tags, $ref: this.ofType(field.type, side).$ref };
      const name = components.derive(components.nameOf(union), memberName(union, field), suffix);
      return {
        tags,
        ...components.refer(name, () => this.#withTag(field, [key, tagSchema(tags)], side)),
      };
    });
    const mapping = members.flatMap(({ tags, $ref }) => tags.map((tag) => [tag, $ref] as const));
    return {
      oneOf: members.map(({ $ref }) => ({ $ref })),
      discriminator: { propertyName: key, mapping: Object.fromEntries(mapping) },
    };
  }

  /** A struct that is closed or has extra properties is spelt out again, since its own schema lacks the tag. */
  #withTag(member: Field, tag: Tag, side: Side): JsonObject {
    const { type } = member;
    if (
      type.kind !== 'struct' ||
      !(type.declaration.isClosed || type.declaration.fields.some(({ isExtra }) => isExtra))
    ) {
      return described(member, { allOf: [this.ofType(type, side), this.ofFields([], side, tag)] });
    }
    const { schema, notes } = this.ofStruct(type.declaration, type.declaration.fields, side, tag);
    return described({ ...type.declaration, example: undefined }, schema, { notes });
  }

  #named(named: NamedType, side: Side): JsonObject {
    return this.components.refer(this.#nameOf(named, side), () => {
      const { keywords, rest } = ruleSchema(
        named.base,
        side === 'request' ? named.ownRule : undefined,
      );
      const schema = allOf([this.ofType(named.base, side), keywords]);
      return described(named, schema, { notes: noteOnChecks(rest) });
    });
  }

  #nameOf(declaration: Composite | NamedType, side: Side): string {
    const own = this.components.nameOf(declaration);
    const isInput = side === 'request' && this.#hasInputSchema(declaration);
    return isInput ? this.components.derive(own, 'Input') : own;
  }

  #enum(declaration: Enum, asString: boolean): JsonObject {
    const { components } = this;
    const own = components.nameOf(declaration);
    const name = asString ? components.derive(own, 'Name') : own;
    return components.refer(name, () => enumSchema(declaration, asString));
  }
}

function memberName({ fields }: Oneof | Union, { name }: Field): string {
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

function tagSchema(tags: readonly string[]): JsonObject {
  return tags.length === 1 ? { type: 'string', const: tags[0] } : { type: 'string', enum: tags };
}

/** Whether a member's own schema demands the tag, and allows only the member's values of it. */
function statesItsTags({ tagField, tags }: UnionMember): boolean {
  if (tagField?.type.kind !== 'stringEnum' || tagField.whenAbsent !== 'refuse') return false;
  return (
    !tagField.isNullable &&
    tagField.type.declaration.members.every(({ text }) => tags.includes(text))
  );
}

/** The rule of a named type is in that type's schema, unless the field's schema does not refer to it. */
function rulesOf(
  { type, rule, ownRule }: Field,
  standsAlone = false,
): { keywords: JsonObject; notes: string | undefined } {
  const { keywords, rest } = ruleSchema(type, type.named && !standsAlone ? ownRule : rule);
  return { keywords, notes: noteOnChecks(rest) };
}

function annotated(field: Field, schema: JsonObject, notes?: string): JsonObject {
  return described(field, schema, { notes, fallback: defaultOf(field) });
}
