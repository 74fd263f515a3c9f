import {
  deprecation,
  literalKey,
  memberKey,
  writeDoc,
  writeList,
  writeTypeArguments,
} from '../../emit/typescript-syntax.js';
import { capitalized } from '../../../base/casing.js';
import type { Request, Rpc, Service } from '../../idl/model.js';
import { writeEndpoint } from './endpoints.js';
import { errorNames } from './errors.js';
import { Module } from './module.js';
import type { Project } from './project.js';
import { writeRpcDoc } from './rpc-doc.js';
import { credentialText, schemeKey, schemesOf, writeSchemes } from './schemes.js';
import { mayBeSupplied, namesText, requestText, resultText } from './type-text.js';

export function emitClient(project: Project): string {
  return new ClientWriter(new Module(project, 'client')).write();
}

class ClientWriter {
  readonly #module: Module;
  readonly #rpcs: readonly Rpc[];
  /** The name of the constant that describes each rpc. */
  readonly #endpoints = new Map<Rpc, string>();

  constructor(module: Module) {
    const { names } = module;
    this.#module = module;
    this.#rpcs = module.project.api.rpcs;
    for (const rpc of this.#rpcs) {
      const method = names.member(rpc);
      const stem = rpc.service ? names.member(rpc.service) + capitalized(method) : method;
      this.#endpoints.set(rpc, module.scope.take(`${stem}Rpc`));
    }
  }

  write(): string {
    const module = this.#module;
    module.reexport('ApiError', 'DecodeError', 'EncodeError');
    module.reexport('type CallOptions', 'type ClientOptions', 'type Problem');
    this.#writeInterface();
    this.#writeOptions();
    this.#writeFactory();
    this.#writeSafeClient();
    writeSchemes(module, 'client');
    for (const [rpc, name] of this.#endpoints) writeEndpoint(module, rpc, name);
    return module.toString();
  }

  /** Writes the rpcs outside any service, and then a block for each service. */
  #eachRpc(
    rpcs: readonly Rpc[],
    write: (rpc: Rpc) => void,
    end: string,
    before?: (service: Service) => void,
  ): void {
    const { out, names, project } = this.#module;
    rpcs.filter((rpc) => !rpc.service).forEach(write);
    const listed = new Set(rpcs);
    for (const service of project.api.services) {
      const own = service.rpcs.filter((rpc) => listed.has(rpc));
      if (own.length === 0) continue;
      before?.(service);
      out.block(`${memberKey(names.member(service))}: {`, () => own.forEach(write), `}${end}`);
    }
  }

  #writeInterface(): void {
    const { out, names, project } = this.#module;
    const describe = (service: Service): void => writeDoc(out, service.doc, deprecation(service));
    out.gap();
    writeDoc(out, project.api.description, 'A call that the server rejects throws an `ApiError`.');
    out.block(`export interface ${names.project}Client {`, () => {
      this.#eachRpc(this.#rpcs, (rpc) => this.#writeSignature(rpc), ';', describe);
    });
  }

  #writeSignature(rpc: Rpc): void {
    const module = this.#module;
    const { request } = rpc;
    const parameters = [`options?: ${module.rt('CallOptions')}`];
    if (request) {
      const type = requestText(module, request, 'written');
      parameters.unshift(`request${isOmittable(request) ? '?' : ''}: ${type}`);
    }
    const result = resultText(module, rpc, 'read');
    const returned = rpc.stream ? `AsyncGenerator<${result}, void>` : `Promise<${result}>`;
    writeRpcDoc(module.out, rpc);
    writeList(module.out, `${memberKey(module.names.member(rpc))}(`, parameters, `): ${returned};`);
  }

  #writeOptions(): void {
    const module = this.#module;
    const { out } = module;
    const schemes = schemesOf(this.#rpcs);
    const types = [
      namesText(this.#rpcs.map((rpc) => rpc.service?.name)),
      namesText(this.#rpcs.map((rpc) => rpc.name)),
    ];
    const opening = `export type ${module.names.project}ClientOptions = ${module.rt('ClientOptions')}<`;
    out.gap();
    writeTypeArguments(out, opening, types, schemes.length > 0 ? '> & {' : '>;');
    if (schemes.length === 0) return;
    const writeSources = (): void => {
      for (const scheme of schemes) {
        const source = `${module.rt('CredentialSource')}<${credentialText(module, scheme)}>`;
        writeDoc(out, scheme.doc, deprecation(scheme));
        out.line(`readonly ${schemeKey(module, scheme)}?: ${source};`);
      }
    };
    out.indented(() => {
      writeDoc(out, 'Each credential is sent only with the rpcs that take it.');
      out.block('readonly auth?: {', writeSources, '};');
    });
    out.line('};');
  }

  #writeFactory(): void {
    const { out, names } = this.#module;
    const client = `${this.#rpcs.length === 0 ? '_' : ''}client: ${names.project}ClientOptions`;
    out.gap();
    out.block(`export function createClient(${client}): ${names.project}Client {`, () => {
      out.block(
        'return {',
        () => this.#eachRpc(this.#rpcs, (rpc) => this.#writeMethod(rpc), ','),
        '};',
      );
    });
  }

  #writeMethod(rpc: Rpc): void {
    const module = this.#module;
    const { request } = rpc;
    const given =
      request && isOmittable(request) && !request.isWrapped ? 'request ?? {}' : 'request';
    const call = module.rt(rpc.stream ? 'callStream' : 'call');
    const opening = `${literalKey(module.names.member(rpc))}: (${request ? 'request, ' : ''}options) => ${call}(`;
    const endpoint = this.#endpoints.get(rpc) ?? '';
    writeList(
      module.out,
      opening,
      ['client', endpoint, request ? given : 'undefined', 'options'],
      '),',
    );
  }

  #writeSafeClient(): void {
    const module = this.#module;
    const { out, names } = module;
    const failing = this.#rpcs.filter((rpc) => rpc.errors.length > 0 && !rpc.stream);
    const name = `${names.project}SafeClient`;
    const opening = `export type ${name} = ${module.rt('Safe')}<${names.project}Client`;
    const writeErrors = (rpc: Rpc): void =>
      out.line(`${memberKey(names.member(rpc))}: ${errorNames(module, rpc.errors).join(' | ')};`);

    out.gap();
    writeDoc(out, 'A call that the server rejects returns `{ ok: false, error }`.');
    if (failing.length === 0) out.line(`${opening}>;`);
    else out.block(`${opening}, {`, () => this.#eachRpc(failing, writeErrors, ';'), '}>;');
    out.gap();
    out.block(
      `export function createSafeClient(client: ${names.project}ClientOptions): ${name} {`,
      () => out.line(`return ${module.rt('safeClient')}(createClient(client));`),
    );
  }
}

/** Whether a call makes sense with no request at all. */
function isOmittable({ parameters }: Request): boolean {
  return parameters.every(
    (parameter) =>
      mayBeSupplied(parameter) ||
      (parameter.field.whenAbsent !== 'refuse' && parameter.in !== 'path'),
  );
}
