import type { Parameter, Request, Rpc } from '../../idl/model.js';
import { typeOfComposite } from '../../idl/types.js';
import { Module } from './module.js';
import type { Project } from './project.js';
import { writeRpcDoc } from './rpc-doc.js';
import { literalKey, memberKey, quote, writeDoc, writeList } from '../../emit/typescript-syntax.js';
import { isFilePart, requestText, typeText } from './type-text.js';
import { readFunction, writeFunction } from './value-codecs.js';
import { writeWriter } from './writers.js';

export function emitClient(project: Project): string {
  const module = new Module(project, 'client');
  const { out } = module;
  const { api, names } = project;

  module.reexport('ApiError', 'DecodeError', 'EncodeError');
  module.reexport('type CallOptions', 'type ClientOptions', 'type Problem');
  out.gap();
  writeDoc(out, api.description, 'A call that the server refuses throws an `ApiError`.');
  out.block(`export interface ${names.client} {`, () => {
    for (const rpc of api.rpcs) writeSignature(module, rpc);
  });

  out.gap();
  const client = `${api.rpcs.length === 0 ? '_' : ''}client: ${module.rt('ClientOptions')}`;
  out.block(`export function createClient(${client}): ${names.client} {`, () => {
    out.block('return {', () => api.rpcs.forEach((rpc) => writeMethod(module, rpc)), '};');
  });
  for (const rpc of api.rpcs) writeEndpoint(module, rpc);
  return module.toString();
}

/** Whether a call makes sense with no request at all. */
function isOmittable({ parameters }: Request): boolean {
  return parameters.every(
    ({ field, in: source }) => field.whenAbsent !== 'refuse' && source !== 'path',
  );
}

function resultType(module: Module, rpc: Rpc): string {
  return rpc.response ? typeText(module, rpc.response, 'read') : 'void';
}

function writeSignature(module: Module, rpc: Rpc): void {
  const { request } = rpc;
  const parameters = [`options?: ${module.rt('CallOptions')}`];
  if (request) {
    const type = requestText(module, request, 'written');
    parameters.unshift(`request${isOmittable(request) ? '?' : ''}: ${type}`);
  }
  const result = resultType(module, rpc);
  const returned = rpc.stream ? `AsyncGenerator<${result}, void>` : `Promise<${result}>`;
  writeRpcDoc(module.out, rpc);
  writeList(module.out, `${memberKey(module.names.method(rpc))}(`, parameters, `): ${returned};`);
}

function writeMethod(module: Module, rpc: Rpc): void {
  const method = module.names.method(rpc);
  const parameters = rpc.request ? 'request, options' : 'options';
  const given = rpc.request && isOmittable(rpc.request) ? 'request ?? {}' : 'request';
  const input = rpc.request ? given : 'undefined';
  const call = module.rt(rpc.stream ? 'callStream' : 'call');
  const opening = `${literalKey(method)}: (${parameters}) => ${call}(`;
  writeList(module.out, opening, ['client', `${method}Rpc`, input, 'options'], '),');
}

function writeEndpoint(module: Module, rpc: Rpc): void {
  const { out } = module;
  const { request, response } = rpc;
  const method = module.names.method(rpc);
  const body = request && bodyOf(module, request, `${method}Body`);

  out.gap();
  out.block(
    `const ${method}Rpc: ${module.rt('Endpoint')}<${resultType(module, rpc)}> = {`,
    () => {
      out.line(`method: ${quote(rpc.method)},`);
      out.line(`path: ${quote(rpc.path)},`);
      if (rpc.timeout) out.line(`timeout: ${rpc.timeout},`);
      if (request) out.block('request: {', () => writeRequest(module, request, body), '},');
      if (response) out.line(`response: ${readFunction(module, response)},`);
      if (response && module.project.holdsBigint(response)) out.line('exact: true,');
    },
    '};',
  );
}

/** The `body` of a request. If some fields travel elsewhere, it gets a writer without them. */
function bodyOf(module: Module, request: Request, writerName: string): string | undefined {
  const { type, contentType, parameters } = request;
  if (contentType !== 'json') return contentType && quote(contentType);
  const fields = parameters
    .filter((parameter) => parameter.in === 'body')
    .map(({ field }) => field);
  if (fields.length === parameters.length) return writeFunction(module, typeOfComposite(type));
  module.out.gap();
  writeWriter(module, `function ${writerName}`, type, fields);
  return writerName;
}

function writeRequest(module: Module, request: Request, body: string | undefined): void {
  const { out } = module;
  const placed = request.parameters.filter(
    (parameter) => parameter.in !== 'body' || request.contentType !== 'json',
  );
  out.line(`read: ${readFunction(module, typeOfComposite(request.type))},`);
  if (body) out.line(`body: ${body},`);
  if (placed.length === 0) return;
  out.block('placements: [', () => placed.forEach((p) => writePlacement(module, request, p)), '],');
}

function writePlacement(module: Module, request: Request, parameter: Parameter): void {
  const { field, in: source, name, encoding } = parameter;
  const properties = [
    `key: ${quote(field.jsonName)}`,
    `in: ${quote(source)}`,
    `name: ${quote(name)}`,
  ];
  if (encoding.format === 'json') {
    const key = encoding.isList ? 'jsonItems' : 'json';
    properties.push(`${key}: ${writeFunction(module, encoding.type)}`);
  }
  if (isFilePart(request, parameter)) properties.push('isFile: true');
  writeList(module.out, '{ ', properties, ' },');
}
