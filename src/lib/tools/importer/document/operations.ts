// The operations of a document, in one form for Swagger 2.0 and OpenAPI 3.
import type { Document } from './document.js';
import type { Node } from './node.js';

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace'];
const FORM = 'application/x-www-form-urlencoded';
const MULTIPART = 'multipart/form-data';
const SWAGGER_STYLES = new Map(
  Object.entries({ csv: 'form', multi: 'form', ssv: 'spaceDelimited', pipes: 'pipeDelimited' }),
);

export interface Operation {
  readonly node: Node;
  /** The path item that holds it. */
  readonly item: Node;
  readonly method: string;
  readonly path: string;
}

/** A parameter, a response's header, or a field of a form. */
export interface Parameter {
  readonly node: Node;
  /** The object that has its `explode` and other flags. For a form's property, that is its encoding. */
  readonly settings: Node | undefined;
  readonly name: string;
  readonly in: string;
  readonly isRequired: boolean;
  /** It must fit all of these. */
  readonly schemas: readonly Node[];
  readonly style: string | undefined;
  readonly explode: boolean | undefined;
  /** Set where the value is text of a media type, and has no style. */
  readonly mediaType: string | undefined;
}

export interface Content {
  readonly node: Node;
  /** In lower case, without parameters. */
  readonly mediaType: string;
  /** With its parameters. */
  readonly writtenType: string;
  readonly schema: Node | undefined;
  /** Swagger lists a form's fields in place of a schema. */
  readonly fields?: readonly Parameter[];
}

export interface Body {
  readonly node: Node;
  readonly isRequired: boolean;
  readonly contents: readonly Content[];
}

export interface Response {
  readonly node: Node;
  /** Where the operation lists it. */
  readonly entry: Node;
  readonly status: string;
  readonly headers: readonly Parameter[];
  readonly contents: readonly Content[];
}

/** Whether it is sent as `name=value`, in a query or a form. */
export function hasKeys(parameter: Parameter): boolean {
  return ['query', 'form', 'multipart'].includes(parameter.in);
}

export function operationsOf(document: Document): Operation[] {
  const paths = document.follow(document.root.get('paths') ?? document.root);
  const items = document.root.has('paths') ? [...(paths?.members ?? [])] : [];
  return items.flatMap(([path, written]) => {
    if (path.startsWith('x-')) return [];
    const item = document.follow(written) ?? written;
    const members = new Map([...(item.members ?? []), ...(written.members ?? [])]);
    const holder = written.has('parameters') ? written : item;
    return [...members]
      .filter(([key]) => METHODS.includes(key.toLowerCase()))
      .map(([key, node]) => ({
        node: document.follow(node) ?? node,
        item: holder,
        method: key.toUpperCase(),
        path,
      }));
  });
}

/** Those of the path and of the operation, which replaces one of the same name and place. */
export function parametersOf(document: Document, { node, item }: Operation): Parameter[] {
  const byPlace = new Map<string, Parameter>();
  for (const written of [...item.items('parameters'), ...node.items('parameters')]) {
    const found = document.follow(written);
    if (!found) continue;
    const parameter = toParameter(
      document,
      found,
      found.text('name') ?? '',
      found.text('in') ?? '',
    );
    const name = parameter.in === 'header' ? parameter.name.toLowerCase() : parameter.name;
    byPlace.set(`${parameter.in} ${name}`, parameter);
  }
  return [...byPlace.values()];
}

function toParameter(document: Document, node: Node, name: string, place: string): Parameter {
  const isRequired = node.looseFlag('required') ?? false;
  const common = { node, settings: node, name, in: place, isRequired };
  const [content] = contentsOf(node);
  const schema = node.get('schema') ?? content?.schema;
  if (document.isSwagger && !schema) {
    const format = node.text('collectionFormat') ?? 'csv';
    const style =
      node.text('type') === 'array' ? (SWAGGER_STYLES.get(format) ?? format) : undefined;
    return { ...common, schemas: [node], style, explode: format === 'multi', mediaType: undefined };
  }
  const [style, explode] = [node.text('style'), node.looseFlag('explode')];
  // Some documents keep Swagger's way of giving the type.
  const schemas = [schema ?? (node.has('type') ? node : [])].flat();
  return { ...common, schemas, style, explode, mediaType: content?.mediaType };
}

export function bodyOf(
  document: Document,
  operation: Operation,
  parameters: readonly Parameter[],
): Body | undefined {
  const written = operation.node.get('requestBody');
  const node = written && document.follow(written);
  if (node) {
    return { node, isRequired: node.looseFlag('required') ?? false, contents: contentsOf(node) };
  }

  const whole = parameters.find((parameter) => parameter.in === 'body');
  if (whole) {
    return { ...whole, contents: swaggerContents(document, operation, 'consumes', whole.node) };
  }
  const fields = parameters.filter((parameter) => parameter.in === 'formData');
  const [first] = fields;
  if (!first) return undefined;
  const listed = mediaTypesOf(document, operation, 'consumes').map(bare);
  const hasFile = fields.some((field) => field.node.text('type') === 'file');
  const isMultipart = hasFile || (listed.includes(MULTIPART) && !listed.includes(FORM));
  const mediaType = isMultipart ? MULTIPART : FORM;
  const content = {
    node: first.node,
    mediaType,
    writtenType: mediaType,
    schema: undefined,
    fields,
  };
  return { node: first.node, isRequired: true, contents: [content] };
}

export function responsesOf(document: Document, operation: Operation): Response[] {
  return operation.node.entries('responses').flatMap(([status, entry]) => {
    const node = status.startsWith('x-') ? undefined : document.follow(entry);
    if (!node) return [];
    const headers = node.entries('headers').flatMap(([name, written]) => {
      const header = document.follow(written);
      return header ? toParameter(document, header, name, 'header') : [];
    });
    const contents = node.has('schema')
      ? swaggerContents(document, operation, 'produces', node)
      : contentsOf(node);
    return {
      node,
      entry,
      status: status === 'default' ? status : status.toUpperCase(),
      headers,
      contents,
    };
  });
}

function contentsOf(holder: Node): Content[] {
  return holder.entries('content').map(([type, node]) => ({
    node,
    mediaType: bare(type),
    writtenType: type,
    schema: node.get('schema'),
  }));
}

function swaggerContents(
  document: Document,
  operation: Operation,
  key: string,
  node: Node,
): Content[] {
  const listed = mediaTypesOf(document, operation, key);
  const types = listed.length > 0 ? listed : ['*/*'];
  return types.map((type) => ({
    node,
    mediaType: bare(type),
    writtenType: type,
    schema: node.get('schema'),
  }));
}

function mediaTypesOf({ root }: Document, { node }: Operation, key: string): string[] {
  return (node.has(key) ? node : root).texts(key);
}

function bare(mediaType: string): string {
  return mediaType.replace(/;.*/s, '').trim().toLowerCase();
}
