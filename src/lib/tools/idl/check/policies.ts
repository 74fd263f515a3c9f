// The annotations that a service and an rpc share: who may call, and which errors may come.
import { idlMessages } from '../../../base/diagnostics/catalogue/idl.js';
import type { Authentication, DeclaredError, Rpc, Scheme } from '../model.js';
import { stringValue } from '../syntax/literals.js';
import { locate, type AnnotationNode, type RpcNode, type Word } from '../syntax/tree.js';
import type { Annotations } from './annotations.js';
import type { ErrorTable } from './errors.js';
import { words, type SchemeTable } from './schemes.js';
import { describeSymbol, type Scope } from './scope.js';

export const POLICY_ANNOTATIONS = ['auth', 'scopes', 'errors', 'invalid', 'unauthorized'];

type Requirement = Omit<Authentication, 'scopes'>;

/** What one service or rpc says. `undefined` leaves the matter to the service. */
export interface Policy {
  readonly auth?: Requirement | 'none' | undefined;
  readonly scopes?: readonly string[] | undefined;
  readonly errors: readonly DeclaredError[];
  readonly invalid?: DeclaredError | undefined;
  readonly unauthorized?: DeclaredError | undefined;
}

export const NO_POLICY: Policy = { errors: [] };

export class PolicyChecker {
  readonly #scope: Scope;
  readonly #schemes: SchemeTable;
  readonly #errors: ErrorTable;

  constructor(scope: Scope, schemes: SchemeTable, errors: ErrorTable) {
    this.#scope = scope;
    this.#schemes = schemes;
    this.#errors = errors;
  }

  /** Reads the annotations, and fills what they leave open from `outer`. */
  read(annotations: Annotations, outer: Policy): Policy {
    const auth = this.#auth(annotations) ?? outer.auth;
    const isGuarded = this.#schemes.size > 0;
    if (!isGuarded) annotations.ignore('scopes', 'the project declares no auth scheme');
    const scopes = isGuarded ? annotations.string('scopes') : undefined;
    const unauthorized = this.#error(annotations, 'unauthorized');
    if (unauthorized && !mayBe(unauthorized, 401) && !mayBe(unauthorized, 403)) {
      annotations.reject('unauthorized', 'an error whose status can be 401 or 403');
    }
    return {
      auth,
      scopes: scopes === undefined ? outer.scopes : words(scopes),
      errors: [...this.#errorList(annotations, 'errors'), ...outer.errors],
      invalid: this.#error(annotations, 'invalid') ?? outer.invalid,
      unauthorized: unauthorized ?? outer.unauthorized,
    };
  }

  /** What holds for one rpc. With a scheme in the project, none is public unless it says so. */
  settle(
    node: RpcNode,
    annotations: Annotations,
    outer: Policy,
  ): Pick<Rpc, 'auth' | 'errors' | 'invalid' | 'unauthorized'> {
    const policy = this.read(annotations, outer);
    const [scheme] = this.#schemes.keys();
    if (!policy.auth && scheme !== undefined && !node.body.isDamaged) {
      const hint = `write auth=${scheme} on it or on its service, or auth=none to make it public`;
      this.#scope.report(
        idlMessages.unguarded({ rpc: node.name.text, at: locate(node.name), hint }),
      );
    }
    const scopes = policy.scopes ?? [];
    const auth = typeof policy.auth === 'object' ? { ...policy.auth, scopes } : undefined;
    if (!auth && scheme !== undefined) annotations.ignore('scopes', 'the rpc is public');
    if (!auth && policy.unauthorized) annotations.ignore('unauthorized', 'the rpc is public');
    if (!node.request && policy.invalid) annotations.ignore('invalid', 'the rpc takes no request');

    const invalid = node.request && policy.invalid;
    const unauthorized = auth && policy.unauthorized;
    const errors = [...new Set([...policy.errors, invalid, unauthorized])].filter((each) => !!each);
    this.#reportLookAlikes(node, errors);
    return { auth, errors, invalid, unauthorized };
  }

  #auth(annotations: Annotations): Policy['auth'] {
    const node = annotations.node('auth');
    if (!node) return undefined;
    const groups = groupsOf(node);
    const isOptional = node.value?.kind === 'choice' && node.value.isOptional;
    const names = groups.flat();
    if (names.length === 1 && names[0]?.text === 'none' && !isOptional) return 'none';
    // A project may be older than schemes, but not with this syntax.
    if (this.#schemes.size === 0 && node.value?.kind !== 'choice') {
      if (names.some(({ text }) => this.#scope.isLost(text))) return undefined;
      const hint =
        'the rpc is not protected; declare auth Token (scheme="bearer"), and write auth=Token';
      return annotations.ignore('auth', 'the project declares no auth scheme', hint);
    }
    if (names.length === 0 || node.value?.kind === 'list') {
      annotations.reject('auth', 'none, a scheme, or a combination such as A?, A | B or A & B');
      return 'none';
    }
    const alternatives = groups.map((group) => [
      ...new Set(group.flatMap((name) => this.#find(this.#schemes, 'scheme', name) ?? [])),
    ]);
    for (const schemes of alternatives) this.#reportSharedPlace(node, schemes);
    return { alternatives, isOptional };
  }

  #error(annotations: Annotations, name: string): DeclaredError | undefined {
    return annotations.hasNames(name)
      ? annotations.reject(name, 'one error')
      : this.#errorList(annotations, name)[0];
  }

  #errorList(annotations: Annotations, name: string): DeclaredError[] {
    const node = annotations.node(name);
    if (!node) return [];
    const kind = node.value?.kind;
    const names = groupsOf(node).flat();
    if (kind === 'choice') annotations.reject(name, 'a list, such as [NotFound, Busy]');
    const isKnown = names.some(({ text }) => this.#errors.has(text) || this.#scope.isLost(text));
    if (kind === 'list' || isKnown || (kind === 'name' && this.#errors.size > 0)) {
      return names.flatMap((each) => this.#find(this.#errors, 'error', each) ?? []);
    }
    const written = name === 'errors' ? 'errors=[Failed]' : `${name}=Failed`;
    const hint = `declare error Failed (status=400), and write ${written}`;
    if (kind !== 'choice') annotations.ignore(name, 'it names no declared error', hint);
    return [];
  }

  #find<Found>(table: ReadonlyMap<string, Found>, what: string, word: Word): Found | undefined {
    const scope = this.#scope;
    const name = word.text;
    if (table.has(name) || scope.isLost(name)) return table.get(name);
    const at = locate(word);
    const symbol = what === 'error' ? scope.symbols.get(name) : undefined;
    if (symbol) {
      const hint = `declare error Failed ${name} (status=400), and use Failed here`;
      return scope.report(
        idlMessages.wrongKind({ expected: 'an error', found: describeSymbol(symbol), at, hint }),
      );
    }
    const hint = scope.suggest(name, () => table.keys());
    return scope.report(idlMessages.unknownName({ what, name, at, hint }));
  }

  #reportSharedPlace(node: AnnotationNode, schemes: readonly Scheme[]): void {
    const placeOf = (scheme: Scheme): string => `${scheme.in} ${scheme.parameter.toLowerCase()}`;
    for (const [first, second] of alikePairs(schemes, placeOf)) {
      const hint = `both are sent in the ${second.in} ${second.parameter}`;
      this.#scope.report(
        idlMessages.conflict({ first: first.name, second: second.name, at: locate(node), hint }),
      );
    }
  }

  /** A client tells problems apart by their type, and other errors only by their status. */
  #reportLookAlikes(node: RpcNode, errors: readonly DeclaredError[]): void {
    const lookOf = (error: DeclaredError): string =>
      JSON.stringify([error.status, error.problemType]);
    for (const [first, second] of alikePairs(errors, lookOf)) {
      const names = { rpc: node.name.text, first: first.name, second: second.name };
      const hint =
        'give them different statuses; errors with fields in braces can differ in type="…" instead';
      this.#scope.report(idlMessages.alikeErrors({ ...names, at: locate(node.name), hint }));
    }
  }
}

function mayBe({ status }: DeclaredError, code: number): boolean {
  return status === code || status === '4XX' || status === 'default';
}

/** The names in an annotation's value. One name may have quotes. */
function groupsOf({ value }: AnnotationNode): readonly (readonly Word[])[] {
  if (!value) return [];
  if ('groups' in value) return value.groups;
  return [[value.kind === 'string' ? { ...value, text: stringValue(value) } : value]];
}

function alikePairs<Item>(items: readonly Item[], keyOf: (item: Item) => string): [Item, Item][] {
  const firsts = new Map<string, Item>();
  return items.flatMap((item): [Item, Item][] => {
    const first = firsts.get(keyOf(item));
    firsts.set(keyOf(item), first ?? item);
    return first ? [[first, item]] : [];
  });
}
