import type { Request, Rpc } from '../../idl/model.js';
import { typeOfComposite } from '../../idl/types.js';
import { writeBinding } from './bindings.js';
import { Module } from './module.js';
import type { Project } from './project.js';
import { writeRpcDoc } from './rpc-doc.js';
import { access, memberKey, quote, writeDoc, writeList } from '../../emit/typescript-syntax.js';
import { requestText, typeText } from './type-text.js';
import { validatorsType } from './types-file.js';
import { readFunction, writeFunction } from './value-codecs.js';

export function emitServer(project: Project): string {
  const module = new Module(project, 'server');
  const { out } = module;
  const { api, names } = project;

  module.reexport('type Context');
  out.gap();
  writeDoc(out, api.description, 'A request has been decoded and validated when its handler runs.');
  out.block(`export interface ${names.server} {`, () => {
    for (const rpc of api.rpcs) writeSignature(module, rpc);
  });
  out.gap();
  writeRoutes(module);
  return module.toString();
}

function writeSignature(module: Module, rpc: Rpc): void {
  const request = rpc.request
    ? `request: ${requestText(module, rpc.request, 'read')}`
    : 'request: undefined';
  const result = rpc.response ? typeText(module, rpc.response, 'written') : 'void';
  const returned = rpc.stream
    ? `${module.rt('Events')}<${result}>`
    : `${module.rt('Awaitable')}<${result}>`;
  const parameters = [request, `context: ${module.rt('Context')}`];
  writeRpcDoc(module.out, rpc);
  writeList(module.out, `${memberKey(module.names.method(rpc))}(`, parameters, `): ${returned};`);
}

function writeRoutes(module: Module): void {
  const { out, project, names } = module;
  const { rpcs, validators } = project.api;
  const requests = rpcs.flatMap((rpc) => rpc.request?.type ?? []);
  const needed = [...new Set(requests.flatMap((type) => [...project.validatorsOf(type)]))].sort();
  const type = validators.length > 0 ? validatorsType(module, needed) : 'object';
  const options = needed.length > 0 ? `{ validators: ${type} }` : `{ validators?: ${type} }`;
  const unused = rpcs.length === 0 ? '_' : '';
  const parameters = [
    `${unused}service: ${names.server}`,
    `${unused}options${needed.length > 0 ? '' : '?'}: ${options}`,
  ];

  writeDoc(out, 'The routes that serve `service`, for `createRouter().service(...)`.');
  writeList(out, 'export function routes(', parameters, `): ${module.rt('Route')}[] {`);
  out.indented(() => {
    if (rpcs.length === 0) return out.line('return [];');
    const list = `[${needed.map(quote).join(', ')}]`;
    out.line(`const validators = ${module.rt('demandValidators')}(${list}, options?.validators);`);
    out.block('return [', () => rpcs.forEach((rpc) => writeRoute(module, rpc)), '];');
  });
  out.line('}');
}

function writeRoute(module: Module, rpc: Rpc): void {
  const { out } = module;
  const { request, response } = rpc;
  out.block(
    `${module.rt('route')}(validators, {`,
    () => {
      out.line(`name: ${quote(rpc.name)},`);
      out.line(`method: ${quote(rpc.method)},`);
      out.line(`path: ${quote(rpc.path)},`);
      if (request) out.block('request: {', () => writeRequest(module, request), '},');
      if (response) {
        const functions = [
          `read: ${readFunction(module, response)}`,
          `write: ${writeFunction(module, response)}`,
        ];
        writeList(
          out,
          'response: { ',
          [...functions, ...(rpc.stream ? ['stream: true'] : [])],
          ' },',
        );
      }
      const handler = access('service', module.names.method(rpc));
      const parameter = request ? 'request' : 'request: undefined';
      const type = request && requestText(module, request, 'read');
      const argument = type?.includes('<') ? `request as ${type}` : 'request';
      out.line(`isUnhandled: typeof ${handler} !== 'function',`);
      out.line(`handle: (${parameter}, context) => ${handler}(${argument}, context),`);
    },
    '}),',
  );
}

function writeRequest(module: Module, request: Request): void {
  const { out } = module;
  const type = typeOfComposite(request.type);
  out.line(`read: ${readFunction(module, type)},`);
  if (request.contentType) out.line('hasBody: true,');
  if (module.project.holdsBigint(type)) out.line('exact: true,');
  out.block('bindings: [', () => request.parameters.forEach((p) => writeBinding(module, p)), '],');
}
