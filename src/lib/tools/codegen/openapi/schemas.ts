// The model's types as JSON Schema. A server reads more than it writes, so a type has two schemas:
// that of a request allows null and holds the rules, and that of a response says what is always there.
import { defaultOf, demandedIn, takesNull } from '../../idl/analysis/absence.js';
import { reachedFrom } from '../../idl/analysis/reach.js';
import type {
  Api,
  Body,
  Composite,
  Enum,
  Field,
  NamedType,
  Struct,
  Type,
} from '../../idl/model.js';
import { allOf, NOT_NULL, orNull } from './combine.js';
import { Components } from './components.js';
import { described, noteOnChecks } from './descriptions.js';
import { enumSchema, stringEnumSchema } from './enum-schema.js';
import { Examples } from './examples.js';
import { intKeySchema } from './fixed-schemas.js';
import { unlessEmpty, type JsonObject } from './json.js';
import { paragraphs } from './markdown.js';
import { ruleSchema, structRuleSchema } from './rules.js';
import { scalarSchema } from './scalar-schema.js';
import { hasInputSchemaIn, type Side } from './sides.js';
import { unionSchema, type Tag } from './union-schema.js';

const UNSET_ENUM = { description: 'Not set.', type: 'integer', const: 0 };

export class Schemas {
  readonly components: Components;
  readonly examples: Examples;
  /** Whether a request must give the field. */
  readonly isDemanded: (field: Field) => boolean;
  /** The types that some response holds with all their fields. */
  readonly #writtenWhole: ReadonlySet<Composite>;
  readonly #hasInputSchema: (declaration: Composite | NamedType) => boolean;
  readonly #api: Api;

  constructor(api: Api) {
    this.components = new Components(api);
    this.isDemanded = demandedIn(api);
    this.examples = new Examples(api);
    const payloads = [...api.rpcs.flatMap((rpc) => rpc.responses), ...api.errors];
    const bodies = payloads.flatMap(({ body }) => body ?? []);
    this.#writtenWhole = reachedFrom(
      bodies.flatMap(({ type, fields }) => fields?.map((field) => field.type) ?? type),
    );
    this.#hasInputSchema = hasInputSchemaIn(api);
    this.#api = api;
  }

  ofType(type: Type, side: Side): JsonObject {
    if (type.named) return this.#named(type.named, side);
    const { nullIsEmpty, takesZero, ...plain } = type;
    if (takesZero) return { anyOf: [this.ofType(plain, side), UNSET_ENUM] };
    if (nullIsEmpty) return orNull(this.ofType(plain, side));
    switch (type.kind) {
      case 'bool':
      case 'int':
      case 'float':
      case 'string':
      case 'bytes':
      case 'date':
      case 'datetime':
      case 'file':
      case 'any':
        return scalarSchema(type, side);
      case 'stringEnum': {
        const name = this.components.nameOf(type.declaration);
        return this.components.refer(name, () => stringEnumSchema(type.declaration));
      }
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
      if (composite.kind !== 'struct') {
        return described(composite, unionSchema(this, composite, side, suffix));
      }
      const { schema, notes } = this.ofStruct(composite, composite.fields, side);
      return described(composite, schema, { notes });
    });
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

function isAlwaysWritten(field: Field): boolean {
  return field.whenAbsent !== 'stay' || field.writesNull;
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
