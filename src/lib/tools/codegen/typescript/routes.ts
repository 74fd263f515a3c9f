// The function that turns an implementation into the routes that a router serves.
import { access, quote, writeDoc, writeList } from '../../emit/typescript-syntax.js';
import type { Authentication, Body, Field, Request, Rpc, Service } from '../../idl/model.js';
import { typeOfComposite } from '../../idl/types.js';
import { writeBinding } from './bindings.js';
import { errorNames } from './errors.js';
import type { Module } from './module.js';
import { hasPlainResponse, writeResponses } from './payloads.js';
import { RouteOptions } from './route-options.js';
import type { RuntimeName } from './runtime-names.js';
import { alternativesText, principalName, schemeKey, schemesOf } from './schemes.js';
import { requestText } from './type-text.js';
import { readFunction, writeFunction } from './value-codecs.js';

export function writeRoutes(
  module: Module,
  service: Service | undefined,
  rpcs: readonly Rpc[],
): void {
  const { out } = module;
  const { server, routes } = module.names.ofGroup(service);
  const schemes = schemesOf(rpcs);
  const principals = schemes.map(
    (scheme) => `${schemeKey(module, scheme)}: ${principalName(module, scheme)}`,
  );
  const typeParameters = schemes.map((scheme) => principalName(module, scheme)).join(', ');
  const options = new RouteOptions(module, service, rpcs);
  const unused = rpcs.length === 0 ? '_' : '';

  writeDoc(out, 'The routes that serve `service`, for `createRouter().service(...)`.');
  out.block(
    `export function ${routes}${typeParameters && `<${typeParameters}>`}(`,
    () => {
      out.line(`${unused}service: ${server}${typeParameters && `<{ ${principals.join('; ')} }>`},`);
      out.block(
        `${unused}options${options.areDemanded ? '' : '?'}: {`,
        () => options.write(),
        '},',
      );
    },
    `): ${module.rt('Route')}[] {`,
  );
  out.indented(() => {
    if (rpcs.length === 0) return out.line('return [];');
    if (options.validators.length > 0) {
      const list = options.validators.map(quote).join(', ');
      out.line(`${module.rt('demandValidators')}([${list}], options?.validators);`);
    }
    out.block('return [', () => rpcs.forEach((rpc) => writeRoute(module, rpc)), '];');
  });
  out.line('}');
}

/** Whether it needs more of a router than to decode, handle and encode. */
function isFull(rpc: Rpc): boolean {
  const { request } = rpc;
  const hasFiles = request?.parameters.some(({ encoding }) => encoding.format === 'file');
  const hasOwnInput = hasFiles || request?.contentType === 'text' || rpc.maxBytes !== undefined;
  return hasOwnInput || rpc.auth !== undefined || rpc.errors.length > 0 || !hasPlainResponse(rpc);
}

function writeRoute(module: Module, rpc: Rpc): void {
  const { out } = module;
  const { request, service } = rpc;
  const full = isFull(rpc);
  out.block(
    `${module.rt(full ? 'fullRoute' : 'route')}(options, {`,
    () => {
      if (service) out.line(`service: ${quote(service.name)},`);
      out.line(`name: ${quote(rpc.name)},`);
      out.line(`method: ${quote(rpc.method)},`);
      out.line(`path: ${quote(rpc.path)},`);
      if (rpc.auth) writeGuard(module, rpc.auth, rpc.unauthorized !== undefined);
      writeBodyLimits(module, rpc);
      if (request) out.block('request: {', () => writeRequest(module, request), '},');
      if (rpc.responses.some(({ body }) => body?.kind === 'file')) {
        out.line(`hold: ${module.rt('holdSources')},`);
      }
      if (rpc.invalid) out.line('hasOwnInvalid: true,');
      if (module.project.api.hasTextErrors) out.line('hasTextErrors: true,');
      if (full && !rpc.stream) {
        out.block(
          'responses: [',
          () => writeResponses(module, rpc, module.names.member(rpc)),
          '],',
        );
      } else {
        writeResponse(module, rpc);
      }
      if (rpc.errors.length > 0) writeList(out, 'errors: [', errorNames(module, rpc.errors), '],');
      writeHandler(module, rpc);
    },
    '}),',
  );
}

function writeGuard(module: Module, auth: Authentication, hasOwnError: boolean): void {
  const properties = [`alternatives: [${alternativesText(module, auth).join(', ')}]`];
  if (auth.isOptional) properties.push('isOptional: true');
  if (auth.scopes.length > 0) properties.push(`scopes: [${auth.scopes.map(quote).join(', ')}]`);
  if (hasOwnError) properties.push('hasOwnError: true');
  writeList(module.out, `guard: ${module.rt('guard')}(options, { `, properties, ' }),');
}

function writeBodyLimits(module: Module, { request, maxBytes }: Rpc): void {
  const body = request?.body;
  if (body?.kind === 'file' || body?.kind === 'text') {
    writeList(
      module.out,
      `rawBody: ${module.rt('rawBody')}(`,
      [body.kind, ...body.mediaTypes].map(quote),
      '),',
    );
  }
  if (maxBytes !== undefined) module.out.line(`maxBytes: ${maxBytes},`);
}

function writeRequest(module: Module, request: Request): void {
  const { out } = module;
  const { body, isWrapped } = request;
  const type = typeOfComposite(request.type);
  const read = readFunction(module, type);
  const whole = body?.field;
  if (isWrapped && whole) {
    out.line(`read: (json, reader) => ${access(`${read}(json, reader)`, whole.jsonName)},`);
  } else out.line(`read: ${read},`);
  if (body && body.kind !== 'file' && body.kind !== 'text') out.line('hasBody: true,');
  if (!whole && request.type.kind === 'struct' && request.type.isClosed) {
    out.line('isClosed: true,');
  }
  if (module.project.holdsBigint(type)) out.line('exact: true,');
  if (whole) {
    out.line(
      `whole: { key: ${quote(whole.jsonName)}, from: ${module.rt(wholeReader(body, whole))} },`,
    );
  }
  const bound = request.parameters.filter(({ field }) => field !== whole && !field.isExtra);
  out.block(
    'bindings: [',
    () => bound.forEach((parameter) => writeBinding(module, parameter)),
    '],',
  );
}

function wholeReader({ kind }: Body, { whenAbsent }: Field): RuntimeName {
  const isOptional = whenAbsent === 'stay' || whenAbsent === 'default';
  if (kind === 'file') return isOptional ? 'optionalFile' : 'wholeFile';
  if (kind === 'text') return isOptional ? 'optionalText' : 'wholeText';
  return 'wholeJson';
}

function writeResponse(module: Module, { response, stream }: Rpc): void {
  if (!response) return;
  const properties = [
    `read: ${readFunction(module, response)}`,
    `write: ${writeFunction(module, response)}`,
  ];
  if (stream) properties.push('stream: true');
  writeList(module.out, 'response: { ', properties, ' },');
}

function writeHandler(module: Module, rpc: Rpc): void {
  const { request } = rpc;
  const handler = access('service', module.names.member(rpc));
  const parameter = request ? 'request' : 'request: undefined';
  // The path always has its fields, which the type's reader does not know.
  const isNarrowed = request?.parameters.some(
    ({ field, in: source }) => source === 'path' && field.whenAbsent === 'stay',
  );
  const argument =
    request && isNarrowed ? `request as ${requestText(module, request, 'read')}` : 'request';
  module.out.line(`isUnhandled: typeof ${handler} !== 'function',`);
  module.out.line(`handle: (${parameter}, context) => ${handler}(${argument}, context),`);
}
