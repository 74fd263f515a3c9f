// An rpc's request as an operation's parameters and body.
import { own } from '../../../wire/objects.js';
import { asUnion } from '../../../wire/unions.js';
import { rejectsFilled } from '../../idl/analysis/absence.js';
import type { Body, Field, Parameter, Request, TextEncoding, Type } from '../../idl/model.js';
import { jsonKindsOf, STRING, typeOfComposite } from '../../idl/types.js';
import { noteOnChecks } from './descriptions.js';
import { BINARY } from './fixed-schemas.js';
import { jsonText, unlessEmpty, type JsonObject } from './json.js';
import { paragraphs } from './markdown.js';
import { contentOf, dispositionOf, partIn, type Media } from './payloads.js';
import type { Schemas } from './schemas.js';
import { isAuthorization } from './security.js';
import { joinedText, nameOf, styleOf } from './styles.js';

const JSON_TYPE = 'application/json';
const BYTES_PART = { ...BINARY, contentMediaType: 'application/octet-stream' };

export interface PathName {
  /** What the path in the document calls the parameter. */
  readonly name: string;
  readonly isRest: boolean;
}

export class RequestWriter {
  readonly #schemas: Schemas;
  readonly #request: Request;
  readonly #example: JsonObject | undefined;

  constructor(schemas: Schemas, request: Request) {
    this.#schemas = schemas;
    this.#request = request;
    const { type } = request;
    this.#example = schemas.examples.of(typeOfComposite(type), type.name, 'request') as
      JsonObject | undefined;
  }

  parameters(pathNames: ReadonlyMap<string, PathName>): JsonObject[] | undefined {
    const { parameters, body } = this.#request;
    const outside = parameters.filter((each) => each.in !== 'body' && !isAuthorization(each));
    const fileName = Object.entries(dispositionOf(body, parameters));
    return unlessEmpty([
      ...outside.map((parameter) => {
        const inPath = parameter.in === 'path' ? pathNames.get(parameter.name) : undefined;
        return this.#parameter(parameter, inPath);
      }),
      ...fileName.map(([name, header]) => ({ name, in: 'header', ...header })),
    ]);
  }

  /** A rule across the fields, where they are in no JSON object whose schema could hold it. */
  note(): string | undefined {
    const { type, body } = this.#request;
    const isInSchema = body?.kind === 'json' && !body.field;
    return type.kind === 'struct' && !isInSchema
      ? noteOnChecks(type.rule?.checks ?? [])
      : undefined;
  }

  body(): JsonObject | undefined {
    const { parameters, body } = this.#request;
    const inBody = parameters.filter((parameter) => parameter.in === 'body');
    if (!body || inBody.length === 0) return undefined;
    const { type } = this.#request;
    const refusesEmpty =
      type.kind === 'struct' && inBody.length === parameters.length && rejectsFilled(type, {});
    const required = refusesEmpty || inBody.some(({ field }) => this.#isRequired(field));
    if (body.field) {
      const { description, ...schema } = this.#wholeSchema(body, body.field);
      const example = body.kind === 'file' ? undefined : partIn(body, this.#example);
      return { description, required, content: contentOf(body, { schema, example }) };
    }
    const media =
      body.kind === 'json' ? this.#json(body) : this.#form(inBody, body.kind === 'multipart');
    return { required, content: contentOf(body, media) };
  }

  #wholeSchema({ kind }: Body, field: Field): JsonObject {
    return kind === 'json' ? this.#schemas.ofField(field, 'request') : this.#schemas.ofValue(field);
  }

  #parameter(parameter: Parameter, inPath: PathName | undefined): JsonObject {
    const { field, in: source, encoding } = parameter;
    const { description, deprecated, ...schema } = this.#textSchema(parameter);
    const rest = inPath?.isRest && 'The rest of the path, which may hold `/`.';
    const required = inPath !== undefined || this.#isRequired(field);
    // A viewer sends every example, so an optional parameter has none.
    const value = { schema, example: required ? this.#textExample(parameter) : undefined };
    return {
      name: inPath?.name ?? nameOf(parameter),
      in: source,
      description: paragraphs(description as string | undefined, rest, joinedText(parameter)),
      required: required || undefined,
      'x-rest': inPath?.isRest || undefined,
      deprecated,
      ...styleOf(parameter),
      ...(isJsonText(encoding) ? { content: { [JSON_TYPE]: value } } : value),
    };
  }

  #json(body: Body): Media {
    const { type, fields } = body;
    const example = partIn(body, this.#example);
    if (!fields || type.kind !== 'struct') {
      return { schema: this.#schemas.ofType(type, 'request'), example };
    }
    const { schema, notes } = this.#schemas.ofStruct(type.declaration, fields, 'request');
    return { schema: { description: notes, ...schema }, example };
  }

  #form(inBody: readonly Parameter[], isMultipart: boolean): Media & { encoding: unknown } {
    const { type } = this.#request;
    const required = inBody.filter(({ field }) => this.#isRequired(field)).map(nameOf);
    const properties = inBody.map((parameter): [string, JsonObject] => {
      const schema = isMultipart ? this.#fileSchema(parameter) : undefined;
      const example = this.#textExample(parameter);
      const examples = example === undefined ? undefined : [example];
      return [nameOf(parameter), schema ?? { ...this.#textSchema(parameter), examples }];
    });
    const encodings = inBody
      .map((parameter) => [nameOf(parameter), encodingOf(parameter, isMultipart)] as const)
      .filter(([, encoding]) => encoding !== undefined);
    return {
      schema: {
        type: 'object',
        required: unlessEmpty(required),
        properties: Object.fromEntries(properties),
        additionalProperties: type.kind === 'struct' && type.isClosed ? false : undefined,
      },
      encoding: unlessEmpty(Object.fromEntries(encodings)),
    };
  }

  #fileSchema({ field, encoding }: Parameter): JsonObject | undefined {
    if (encoding.format === 'file') return this.#schemas.ofValue(field);
    if (encoding.format !== 'bytes' || encoding.separator) return undefined;
    if (encoding.isList) return this.#schemas.ofValue(field, { type: 'array', items: BYTES_PART });
    // Its length is not that of base64 here, so its rule is taken as that of an opaque value.
    return this.#schemas.ofValue({ ...field, type: { kind: 'any' } }, BYTES_PART);
  }

  /** The schema of a field in a path, a query, a header, a cookie or a form. */
  #textSchema(parameter: Parameter): JsonObject {
    const { field, encoding } = parameter;
    const schemas = this.#schemas;
    const whole = this.#request.type;
    if (whole.kind === 'oneof' && field.jsonName === whole.tag) {
      const description = 'Names the one member that is given.';
      return { description, type: 'string', enum: whole.fields.map((member) => member.jsonName) };
    }
    if (joinedText(parameter)) {
      return schemas.ofValue({ ...field, type: STRING, rule: undefined });
    }
    if (!hasJsonItems(encoding)) return schemas.ofValue(field);
    const contentSchema = schemas.ofType(encoding.type, 'request');
    const items = { type: 'string', contentMediaType: JSON_TYPE, contentSchema };
    return schemas.ofValue(field, { type: 'array', items });
  }

  #textExample(parameter: Parameter): unknown {
    const { field, encoding } = parameter;
    const example = own(this.#example ?? {}, field.jsonName);
    if (joinedText(parameter) && Array.isArray(example)) {
      return example.map(itemText).join(encoding.separator);
    }
    if (!hasJsonItems(encoding) || !Array.isArray(example)) return example;
    return example.map((item) => jsonText(item).replace(/\n */g, ''));
  }

  /** Of a oneof only the tag is always needed. */
  #isRequired(field: Field): boolean {
    return this.#request.type.kind === 'oneof' ? field.required : this.#schemas.isDemanded(field);
  }
}

function encodingOf(parameter: Parameter, isMultipart: boolean): JsonObject | undefined {
  const { encoding, mediaTypes } = parameter;
  if (encoding.format === 'file') return { contentType: mediaTypes.join(', ') || '*/*' };
  if (isJsonText(encoding)) return { contentType: JSON_TYPE };
  const isRepeated = encoding.isList && !(isMultipart && encoding.format === 'bytes');
  return styleOf(parameter) ?? (isRepeated ? { style: 'form', explode: true } : undefined);
}

function itemText(item: unknown): string {
  return item instanceof Uint8Array ? Buffer.from(item).toString('base64') : String(item);
}

function isJsonText(encoding: TextEncoding): boolean {
  return !encoding.isList && !encoding.hasBrackets && needsJson(encoding);
}

function hasJsonItems(encoding: TextEncoding): boolean {
  return encoding.isList && needsJson(encoding);
}

/** OpenAPI's styles spell a union as the server reads it only if it holds scalars, or one list of them. */
function needsJson({ format, type, repeated }: TextEncoding): boolean {
  if (format !== 'union') return format === 'json';
  const kinds = jsonKindsOf(type);
  // A string needs its quotes if it is empty, or would read as another member.
  const read = asUnion(...kinds);
  if (enumTextsIn(type).some((text) => text === '' || read(text) !== text)) return true;
  return (
    kinds.includes('object') || (kinds.includes('array') && (!repeated || needsJson(repeated)))
  );
}

function enumTextsIn(type: Type): string[] {
  if (type.kind === 'union') {
    return type.declaration.fields.flatMap((field) => enumTextsIn(field.type));
  }
  return type.kind === 'stringEnum' ? type.declaration.members.map(({ text }) => text) : [];
}
