import { writeDoc, writeList, writeTypeArguments } from '../../emit/typescript-syntax.js';
import type { DeclaredError, Rpc, Scheme, Service } from '../../idl/model.js';
import { errorNames } from './errors.js';
import type { Module } from './module.js';
import { credentialText, principalName, schemeKey, schemesOf } from './schemes.js';
import { namesText } from './type-text.js';
import { validatorsType } from './types-file.js';

/** The type of the options that one group's routes take. It demands all that the rpcs need. */
export class RouteOptions {
  /** The custom validators that its requests need. */
  readonly validators: readonly string[];
  readonly #module: Module;
  readonly #service: Service | undefined;
  readonly #rpcs: readonly Rpc[];
  readonly #schemes: readonly Scheme[];

  constructor(module: Module, service: Service | undefined, rpcs: readonly Rpc[]) {
    const requests = rpcs.flatMap((rpc) => rpc.request?.type ?? []);
    const needed = requests.flatMap((type) => [...module.project.validatorsOf(type)]);
    this.validators = [...new Set(needed)].sort();
    this.#module = module;
    this.#service = service;
    this.#rpcs = rpcs;
    this.#schemes = schemesOf(rpcs);
  }

  get areDemanded(): boolean {
    return this.validators.length > 0 || this.#rpcs.some((rpc) => rpc.auth ?? rpc.invalid);
  }

  write(): void {
    const module = this.#module;
    const hasValidators = module.project.api.validators.length > 0;
    const type = hasValidators ? validatorsType(module, this.validators) : 'object';
    module.out.line(`validators${this.validators.length > 0 ? '' : '?'}: ${type};`);
    this.#writeJudges();
    const invalid = this.#rpcs.flatMap((rpc) => rpc.invalid ?? []);
    if (invalid.length > 0) {
      this.#writeHook(
        'onInvalid',
        'bad input',
        `issues: readonly ${module.rt('InvalidIssue')}[]`,
        invalid,
      );
    }
    const unauthorized = this.#rpcs.flatMap((rpc) => rpc.unauthorized ?? []);
    if (unauthorized.length > 0) {
      this.#writeHook(
        'onUnauthorized',
        'a missing or rejected credential',
        `failure: ${module.rt('Unauthorized')}`,
        unauthorized,
      );
    }
    this.#writeInterceptors();
  }

  #writeJudges(): void {
    if (this.#schemes.length === 0) return;
    const module = this.#module;
    const { out } = module;
    writeDoc(
      out,
      'Each function returns the user that a credential belongs to, or `undefined` for a 401.',
    );
    out.block(
      'auth: {',
      () => {
        for (const scheme of this.#schemes) {
          const types = `${credentialText(module, scheme)}, ${principalName(module, scheme)}`;
          writeDoc(out, scheme.doc);
          out.line(`${schemeKey(module, scheme)}: ${module.rt('Judge')}<${types}>;`);
        }
      },
      '};',
    );
  }

  #writeHook(
    name: string,
    cause: string,
    parameter: string,
    errors: readonly DeclaredError[],
  ): void {
    const module = this.#module;
    const returned = `${module.rt('Awaitable')}<${errorNames(module, errors).join(' | ')}>`;
    writeDoc(module.out, `Returns the error for ${cause}.`);
    writeList(
      module.out,
      `${name}: (`,
      [parameter, `context: ${module.rt('Context')}`],
      `) => ${returned};`,
    );
  }

  #writeInterceptors(): void {
    const module = this.#module;
    const { out } = module;
    const principals = this.#schemes.map(
      (scheme) => `${schemeKey(module, scheme)}?: ${principalName(module, scheme)}`,
    );
    const types = [namesText([this.#service?.name]), namesText(this.#rpcs.map((rpc) => rpc.name))];
    if (principals.length > 0) {
      types.push(`${module.rt('Context')} & { readonly auth?: { ${principals.join('; ')} } }`);
    }
    writeDoc(out, 'Functions that wrap each handler. The first is outermost.');
    writeTypeArguments(
      out,
      `intercept?: readonly ${module.rt('Interceptor')}<${module.rt('ServerCall')}<`,
      types,
      '>>[];',
    );
  }
}
