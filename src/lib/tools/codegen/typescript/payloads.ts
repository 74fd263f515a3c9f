// Describes to the runtime how a response or an error is split over headers and body.
import { quote, writeList } from '../../emit/typescript-syntax.js';
import type { Body, Parameter, Payload, Response, Rpc } from '../../idl/model.js';
import { compositeIn } from '../../idl/types.js';
import { fromWholeText } from './bindings.js';
import type { Module } from './module.js';
import { readFunction, writeFunction } from './value-codecs.js';
import { writeWriter } from './writers.js';

export const JSON_TYPE = 'application/json';

/** Whether it answers with only JSON and a 200, with events, or with nothing and a 204. */
export function hasPlainResponse({ responses }: Rpc): boolean {
  const [{ status, type, headers, body }, second] = responses as [Response, Response?];
  if (second || headers.length > 0) return false;
  if (!body) return status === 204 && !type;
  const isJson = body.kind === 'json' && !body.field && body.mediaTypes[0] === JSON_TYPE;
  return body.kind === 'events' || (status === 200 && isJson);
}

/** The function that writes a JSON body. Where some fields travel elsewhere, it is one without them. */
export function bodyWriter(module: Module, { type, field, fields }: Body, wanted: string): string {
  if (field?.isNullable) return writeFunction(module, { kind: 'nullable', item: type });
  const composite = compositeIn(type);
  if (!fields || !composite || composite.kind === 'union') return writeFunction(module, type);
  return module.helper(wanted, (name) =>
    writeWriter(module, `function ${name}`, composite, fields),
  );
}

export function bodyFormat(module: Module, body: Body, writerName: string): string {
  const { kind, mediaTypes } = body;
  const first = mediaTypes.find((type) => !type.includes('*'));
  if (kind === 'file') return `${module.rt('fileBody')}(${mediaTypes.map(quote).join(', ')})`;
  if (kind === 'text') return `${module.rt('textBody')}(${quote(first ?? 'text/plain')})`;
  const type = first === undefined || first === JSON_TYPE ? '' : `, ${quote(first)}`;
  return `${module.rt('jsonBody')}(${bodyWriter(module, body, writerName)}${type})`;
}

/** Writes an object with `first`, and then the payload's own properties. */
export function writePayload(
  module: Module,
  [opening, closing]: readonly [string, string],
  first: readonly string[],
  { type, headers, body }: Payload,
  writerName: string,
): void {
  const { out } = module;
  const properties = [...first];
  if (type) properties.push(`read: ${readFunction(module, type)}`);
  if (type && module.project.holdsBigint(type)) properties.push('exact: true');
  if (body?.field) properties.push(`key: ${quote(body.field.jsonName)}`);
  if (body) properties.push(`body: ${bodyFormat(module, body, writerName)}`);
  if (headers.length === 0) return writeList(out, `${opening}{ `, properties, ` }${closing}`);
  out.block(
    `${opening}{`,
    () => {
      out.lines(properties.map((property) => `${property},`));
      out.block('headers: [', () => headers.forEach((header) => writeHeader(module, header)), '],');
    },
    `}${closing}`,
  );
}

export function writeResponses(module: Module, rpc: Rpc, name: string): void {
  for (const response of rpc.responses) {
    writePayload(module, ['', ','], [`status: ${response.status}`], response, `${name}Response`);
  }
}

function writeHeader(module: Module, { field, name, encoding }: Parameter): void {
  const properties = [
    `key: ${quote(field.jsonName)}`,
    `name: ${quote(name)}`,
    `from: ${fromWholeText(module, encoding)}`,
  ];
  if (encoding.isList) properties.push('isList: true');
  if (encoding.separator) properties.push(`separator: ${quote(encoding.separator)}`);
  if (field.whenAbsent === 'refuse') properties.push('isRequired: true');
  writeList(module.out, '{ ', properties, ' },');
}
