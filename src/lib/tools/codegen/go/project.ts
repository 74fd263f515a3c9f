import type { Diagnostic } from '../../../base/diagnostics/diagnostic.js';
import { formatLocation } from '../../../base/diagnostics/format.js';
import type { Api, Composite, Type, Value } from '../../idl/model.js';
import { compositeIn, layersOf } from '../../idl/types.js';
import { subexpressions, validatorsCalledBy } from '../../idl/analysis/expressions.js';
import { collectDeep } from '../../idl/analysis/reach.js';
import type { Names } from './names.js';
import { floatText, quote, timeText } from './syntax.js';

/** What all files of one package share: the model, its names, and what Go cannot express. */
export class Project {
  readonly api: Api;
  readonly names: Names;
  /** Expressions that compile only if the user's own types are what `go.type` takes them for. */
  readonly kindChecks = new Set<string>();
  /** Names of the support code that generated code needs, though it may not mention them. */
  readonly supportInUse = new Set<string>();
  /** Without a server, only `Validate` runs rules. */
  readonly hasServer: boolean;
  readonly #diagnostics = new Map<string, Diagnostic>();
  readonly #validatorsOf: (type: Composite) => ReadonlySet<string>;
  readonly #defaultsIn: (type: Composite) => ReadonlySet<true>;

  constructor(api: Api, names: Names, hasServer: boolean) {
    this.api = api;
    this.hasServer = hasServer;
    this.names = names;
    this.#validatorsOf = collectDeep(api.types, validatorsCalledBy);
    this.#defaultsIn = collectDeep(api.types, ({ fields }): true[] =>
      fields.some((field) => field.default) ? [true] : [],
    );
  }

  get diagnostics(): Diagnostic[] {
    return [...this.#diagnostics.values()];
  }

  /** A field that is embedded or generic comes by many times, but is reported once. */
  report(diagnostic: Diagnostic): void {
    const { location, message } = diagnostic;
    this.#diagnostics.set(`${location && formatLocation(location)} ${message}`, diagnostic);
  }

  holdsDefaults(type: Composite): boolean {
    return this.#defaultsIn(type).size > 0;
  }

  /** The custom validators that checking these types calls, as arguments of the type `need`. */
  needs(types: readonly Composite[]): string[] {
    return this.#asNeeds(types.flatMap((type) => [...this.#validatorsOf(type)]));
  }

  /** As `needs`, for any type. */
  needsOfType(type: Type): string[] {
    const own = layersOf(type)
      .flatMap(({ named }) => named?.rule?.checks ?? [])
      .flatMap(({ expression }) => subexpressions(expression))
      .flatMap((expression) => (expression.kind === 'custom' ? expression.name : []));
    const held = compositeIn(type);
    return this.#asNeeds([...own, ...(held ? this.#validatorsOf(held) : [])]);
  }

  #asNeeds(validators: readonly string[]): string[] {
    return [...new Set(validators)].sort().map((name) => {
      const validator = this.validator(name);
      return `need{${quote(validator)}, ${validator} != nil}`;
    });
  }

  validator(name: string): string {
    return `${this.names.fixed('Validators')}.${this.names.validator(name)}`;
  }

  /** An untyped constant, unless it is an enum's member or a time. */
  valueText(value: Value, type?: Type): string {
    if (value.kind === 'string' && type?.kind === 'datetime') return timeText(value.value);
    if (value.kind === 'string' && type?.kind === 'stringEnum') {
      const member = type.declaration.members.find(({ text }) => text === value.value);
      if (member) return this.names.of(member);
    }
    if (value.kind !== 'member' && value.constant) return this.names.of(value.constant);
    switch (value.kind) {
      case 'member':
        return this.names.of(value.member);
      case 'string':
        return quote(value.value);
      case 'float':
        return floatText(value.value);
      case 'bool':
      case 'int':
        return String(value.value);
    }
  }
}
