// An rpc's request as an operation's parameters, body and security.
import { own } from '../../../wire/objects.js';
import type { Field, Parameter, Request, TextEncoding } from '../../idl/model.js';
import { typeOfComposite } from '../../idl/types.js';
import { jsonText, unlessEmpty, type JsonObject } from './json.js';
import { paragraphs } from './markdown.js';
import type { Schemas } from './schemas.js';

const JSON_TYPE = 'application/json';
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
    this.#example = schemas.exampleOf(typeOfComposite(type), type.name, 'request') as
      JsonObject | undefined;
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
        : {
            [this.#request.body?.mediaTypes[0] ?? '']: this.#form(
              inBody,
              contentType === 'multipart',
            ),
          };
    return { required: inBody.some(({ field }) => this.#isRequired(field)), content };
  }

  #parameter(parameter: Parameter, inPath: PathName | undefined): JsonObject {
    const { field, in: source, name, encoding } = parameter;
    const { description, deprecated, ...schema } = this.#textSchema(parameter);
    const rest = inPath?.isRest && 'The rest of the path, which may hold `/`.';
    const required = inPath !== undefined || this.#isRequired(field);
    // A viewer sends every example, so an optional parameter has none.
    const value = { schema, example: required ? this.#textExample(parameter) : undefined };
    return {
      name: inPath?.name ?? name,
      in: source,
      description: paragraphs(description as string | undefined, rest),
      required: required || undefined,
      deprecated,
      ...(isJsonText(encoding) ? { content: { [JSON_TYPE]: value } } : value),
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
    const properties = inBody.map((parameter): [string, JsonObject] => {
      const schema = isMultipart ? this.#fileSchema(parameter) : undefined;
      const example = this.#textExample(parameter);
      const examples = example === undefined ? undefined : [example];
      return [parameter.name, schema ?? { ...this.#textSchema(parameter), examples }];
    });
    const encodings = inBody.flatMap(({ encoding, name }): [string, JsonObject][] => {
      if (isJsonText(encoding)) return [[name, { contentType: JSON_TYPE }]];
      const isRepeated = encoding.isList && !(isMultipart && encoding.format === 'bytes');
      return isRepeated ? [[name, { style: 'form', explode: true }]] : [];
    });
    return {
      schema: {
        type: 'object',
        required: unlessEmpty(required),
        properties: Object.fromEntries(properties),
      },
      encoding: unlessEmpty(Object.fromEntries(encodings)),
    };
  }

  #fileSchema({ field, encoding }: Parameter): JsonObject | undefined {
    if (encoding.format !== 'bytes') return undefined;
    if (encoding.isList) return this.#schemas.ofValue(field, { type: 'array', items: FILE });
    // Its length is not that of base64 here, so its rule is taken as that of an opaque value.
    return this.#schemas.ofValue({ ...field, type: { kind: 'any' } }, FILE);
  }

  /** The schema of a field in a path, a query, a header, a cookie or a form. */
  #textSchema({ field, encoding }: Parameter): JsonObject {
    const schemas = this.#schemas;
    const whole = this.#request.type;
    if (whole.kind === 'oneof' && field.jsonName === whole.tag) {
      const description = 'Names the one member that is given.';
      return { description, type: 'string', enum: whole.fields.map((member) => member.jsonName) };
    }
    if (!hasJsonItems(encoding)) return schemas.ofValue(field);
    const contentSchema = schemas.ofType(encoding.type, 'request');
    const items = { type: 'string', contentMediaType: JSON_TYPE, contentSchema };
    return schemas.ofValue(field, { type: 'array', items });
  }

  #textExample({ field, encoding }: Parameter): unknown {
    const example = own(this.#example ?? {}, field.jsonName);
    if (!hasJsonItems(encoding) || !Array.isArray(example)) return example;
    return example.map((item) => jsonText(item).replace(/\n */g, ''));
  }

  /** Of a oneof only the tag is always needed. */
  #isRequired(field: Field): boolean {
    return this.#request.type.kind === 'oneof' ? field.required : this.#schemas.isDemanded(field);
  }
}

function isJsonText({ isList, format }: TextEncoding): boolean {
  return !isList && format === 'json';
}

function hasJsonItems({ isList, format }: TextEncoding): boolean {
  return isList && format === 'json';
}
