// An rpc's request as an operation's parameters, body and security.
import { own } from '../../../wire/objects.js';
import type { Field, Parameter, Request, Type } from '../../idl/model.js';
import { leafOf, travelsAsJson, typeOfComposite } from '../../idl/types.js';
import { jsonText, unlessEmpty, type JsonObject } from './json.js';
import { paragraphs } from './markdown.js';
import type { Schemas } from './schemas.js';

const JSON_TYPE = 'application/json';
const FORM_TYPES = { form: 'application/x-www-form-urlencoded', multipart: 'multipart/form-data' };
const FILE = { type: 'string', format: 'binary', contentMediaType: 'application/octet-stream' };

/** OpenAPI ignores a parameter for this header, and wants a security scheme in its place. */
export const AUTHORIZATION = 'Authorization';

export interface PathName {
  /** What the path in the document calls the parameter. */
  readonly name: string;
  readonly isRest: boolean;
}

export function isAuthorization(parameter: Parameter): boolean {
  return parameter.in === 'header' && parameter.name.toLowerCase() === AUTHORIZATION.toLowerCase();
}

export class RequestWriter {
  readonly #schemas: Schemas;
  readonly #request: Request;
  readonly #example: JsonObject | undefined;

  constructor(schemas: Schemas, request: Request) {
    this.#schemas = schemas;
    this.#request = request;
    const { type } = request;
    this.#example = schemas.exampleOf(typeOfComposite(type), type.name) as JsonObject | undefined;
  }

  parameters(pathNames: ReadonlyMap<string, PathName>): JsonObject[] | undefined {
    const outside = this.#request.parameters.filter((p) => p.in !== 'body' && !isAuthorization(p));
    return unlessEmpty(
      outside.map((parameter) => {
        const inPath = parameter.in === 'path' ? pathNames.get(parameter.name) : undefined;
        return this.#parameter(parameter, inPath);
      }),
    );
  }

  security(): JsonObject[] | undefined {
    const parameter = this.#request.parameters.find(isAuthorization);
    if (!parameter) return undefined;
    const scheme = { [AUTHORIZATION]: [] };
    return this.#isRequired(parameter.field) ? [scheme] : [scheme, {}];
  }

  body(): JsonObject | undefined {
    const { parameters, contentType } = this.#request;
    const inBody = parameters.filter((parameter) => parameter.in === 'body');
    if (!contentType || inBody.length === 0) return undefined;
    const content =
      contentType === 'json'
        ? { [JSON_TYPE]: this.#json(inBody) }
        : { [FORM_TYPES[contentType]]: this.#form(inBody, contentType === 'multipart') };
    return { required: inBody.some(({ field }) => this.#isRequired(field)), content };
  }

  #parameter({ field, in: source, name }: Parameter, inPath: PathName | undefined): JsonObject {
    const { description, deprecated, ...schema } = this.#textSchema(field);
    const rest = inPath?.isRest && 'The rest of the path, which may hold `/`.';
    const required = inPath !== undefined || this.#isRequired(field);
    // A viewer sends every example, so an optional parameter has none.
    const value = { schema, example: required ? this.#textExample(field) : undefined };
    return {
      name: inPath?.name ?? name,
      in: source,
      description: paragraphs(description as string | undefined, rest),
      required: required || undefined,
      deprecated,
      ...(isJsonText(field.type) ? { content: { [JSON_TYPE]: value } } : value),
    };
  }

  #json(inBody: readonly Parameter[]): JsonObject {
    const { type, parameters } = this.#request;
    const fields = inBody.map((parameter) => parameter.field);
    const schema =
      inBody.length === parameters.length
        ? this.#schemas.ofType(typeOfComposite(type), 'request')
        : this.#schemas.ofFields(fields, 'request');
    const keys = new Set(fields.map((field) => field.jsonName));
    const entries = Object.entries(this.#example ?? {}).filter(([key]) => keys.has(key));
    return { schema, example: this.#example && Object.fromEntries(entries) };
  }

  #form(inBody: readonly Parameter[], isMultipart: boolean): JsonObject {
    const required = inBody.filter(({ field }) => this.#isRequired(field)).map(({ name }) => name);
    const properties = inBody.map(({ field, name }): [string, JsonObject] => {
      const schema = isMultipart ? this.#fileSchema(field) : undefined;
      const example = this.#textExample(field);
      const examples = example === undefined ? undefined : [example];
      return [name, schema ?? { ...this.#textSchema(field), examples }];
    });
    const encoding = inBody.flatMap(({ field: { type }, name }): [string, JsonObject][] => {
      if (isJsonText(type)) return [[name, { contentType: JSON_TYPE }]];
      const isRepeated = type.kind === 'list' && !(isMultipart && type.item.kind === 'bytes');
      return isRepeated ? [[name, { style: 'form', explode: true }]] : [];
    });
    return {
      schema: {
        type: 'object',
        required: unlessEmpty(required),
        properties: Object.fromEntries(properties),
      },
      encoding: unlessEmpty(Object.fromEntries(encoding)),
    };
  }

  #fileSchema(field: Field): JsonObject | undefined {
    const { type } = field;
    if (leafOf(type).kind !== 'bytes') return undefined;
    // Its length is not that of base64 here, so its rule is taken as that of an opaque value.
    if (type.kind === 'bytes')
      return this.#schemas.ofValue({ ...field, type: { kind: 'any' } }, FILE);
    const isFiles = type.kind === 'list' && type.item.kind === 'bytes';
    return isFiles ? this.#schemas.ofValue(field, { type: 'array', items: FILE }) : undefined;
  }

  /** The schema of a field in a path, a query, a header, a cookie or a form. */
  #textSchema(field: Field): JsonObject {
    const schemas = this.#schemas;
    const { type } = field;
    const whole = this.#request.type;
    if (whole.kind === 'oneof' && field.jsonName === whole.tag) {
      const description = 'Names the one member that is given.';
      return { description, type: 'string', enum: whole.fields.map((member) => member.jsonName) };
    }
    if (type.kind !== 'list' || !travelsAsJson(type.item)) return schemas.ofValue(field);
    const contentSchema = schemas.ofType(type.item, 'request');
    const items = { type: 'string', contentMediaType: JSON_TYPE, contentSchema };
    return schemas.ofValue(field, { type: 'array', items });
  }

  #textExample({ jsonName, type }: Field): unknown {
    const example = own(this.#example ?? {}, jsonName);
    const hasJsonItems = type.kind === 'list' && travelsAsJson(type.item) && Array.isArray(example);
    return hasJsonItems ? example.map((item) => jsonText(item).replace(/\n */g, '')) : example;
  }

  /** Of a oneof only the tag is always needed. */
  #isRequired(field: Field): boolean {
    return this.#request.type.kind === 'oneof' ? field.required : this.#schemas.isDemanded(field);
  }
}

/** A list is a repeated key, whatever its items are. */
function isJsonText(type: Type): boolean {
  return type.kind !== 'list' && travelsAsJson(type);
}
