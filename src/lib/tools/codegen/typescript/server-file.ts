import { deprecation, memberKey, writeDoc, writeList } from '../../emit/typescript-syntax.js';
import type { Rpc, Service } from '../../idl/model.js';
import { Module } from './module.js';
import type { Project } from './project.js';
import { writeRoutes } from './routes.js';
import { writeRpcDoc } from './rpc-doc.js';
import { principalsText, schemeKey, schemesOf, writeSchemes } from './schemes.js';
import { requestText, resultText } from './type-text.js';

export function emitServer(project: Project): string {
  const module = new Module(project, 'server');
  const { rpcs, services } = project.api;
  const isGuarded = rpcs.some((rpc) => rpc.auth);

  module.reexport('type Context');
  if (isGuarded) module.reexport('type Authenticated', 'type BasicCredential');
  if (rpcs.some((rpc) => rpc.invalid)) module.reexport('type InvalidIssue');
  writeSchemes(module, 'server');

  const loose = rpcs.filter((rpc) => !rpc.service);
  if (loose.length > 0 || services.length === 0) writeGroup(module, undefined, loose);
  for (const service of services) writeGroup(module, service, service.rpcs);
  return module.toString();
}

function writeGroup(module: Module, service: Service | undefined, rpcs: readonly Rpc[]): void {
  const { out } = module;
  const keys = schemesOf(rpcs).map((scheme) => `${schemeKey(module, scheme)}: unknown`);
  const principals = `{ ${keys.join('; ')} }`;
  const parameter = keys.length > 0 ? `<Auth extends ${principals} = ${principals}>` : '';
  const usage = 'A request has been decoded and validated when its handler runs.';
  const aboutAuth = keys.length > 0 && '`Auth` has the type of the principal for each scheme.';

  out.gap();
  writeDoc(
    out,
    service ? service.doc : module.project.api.description,
    usage,
    aboutAuth,
    service && deprecation(service),
  );
  out.block(`export interface ${module.names.ofGroup(service).server}${parameter} {`, () => {
    for (const rpc of rpcs) writeSignature(module, rpc);
  });
  out.gap();
  writeRoutes(module, service, rpcs);
}

function writeSignature(module: Module, rpc: Rpc): void {
  const { auth } = rpc;
  const request = rpc.request ? requestText(module, rpc.request, 'read') : 'undefined';
  const context = auth
    ? `${module.rt('Authenticated')}<${principalsText(module, auth)}>`
    : module.rt('Context');
  const returned = `${module.rt(rpc.stream ? 'Events' : 'Awaitable')}<${resultText(module, rpc, 'written')}>`;
  const parameters = [`request: ${request}`, `context: ${context}`];
  const key = memberKey(module.names.member(rpc));
  writeRpcDoc(module.out, rpc);
  // The compiler checks a method's parameters loosely, and would let a handler demand a principal
  // that it does not get.
  const isStrict = module.project.api.schemes.length > 0;
  if (isStrict) writeList(module.out, `${key}: (`, parameters, `) => ${returned};`);
  else writeList(module.out, `${key}(`, parameters, `): ${returned};`);
}
