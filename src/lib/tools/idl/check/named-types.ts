import { idlMessages } from '../../../base/diagnostics/catalogue/idl.js';
import { LIMITS } from '../limits.js';
import type { NamedType, Type } from '../model.js';
import { joinRules } from './rules/join-rules.js';
import type { RuleChecker } from './rules/rule-checker.js';
import { locate, type InstanceNode, type TypeNode } from '../syntax/tree.js';
import { leafOf, typeName } from '../types.js';
import { Annotations } from './annotations.js';
import { checkDescription, DESCRIBING_ANNOTATIONS } from './descriptions.js';
import { refineType, TYPE_ANNOTATIONS } from './field-types.js';
import { BUILT_IN_TYPES, type Scope } from './scope.js';

export const NAMED_TYPE_ANNOTATIONS = [
  'validate',
  'message',
  'deprecated',
  ...TYPE_ANNOTATIONS,
  ...DESCRIBING_ANNOTATIONS,
];
const LATER_BASES = ['set', 'date', 'datetime'];

type Resolve = (node: TypeNode) => Type | undefined;

/** The declarations such as `type Email string`. Each is checked when it is first used. */
export class NamedTypes {
  /** Each comes after those that it is made of. */
  readonly all: NamedType[] = [];
  readonly #scope: Scope;
  readonly #rules: RuleChecker;
  readonly #nodes = new Map<string, InstanceNode>();
  readonly #types = new Map<string, Type | undefined>();
  readonly #open: string[] = [];

  constructor(scope: Scope, rules: RuleChecker) {
    this.#scope = scope;
    this.#rules = rules;
    for (const [name, node] of scope.symbols) {
      if (node.kind === 'instance' && this.#leadsToBuiltIn(node)) this.#nodes.set(name, node);
    }
  }

  has(name: string): boolean {
    return this.#nodes.has(name);
  }

  /** Checks those that nothing has used. */
  checkAll(resolve: Resolve): void {
    for (const node of this.#nodes.values()) this.typeOf(node, resolve);
  }

  /** `undefined` means that the cause has been reported. */
  typeOf({ name: word }: Pick<TypeNode, 'name'>, resolve: Resolve): Type | undefined {
    const name = word.text;
    const node = this.#nodes.get(name);
    if (!node || this.#types.has(name)) return this.#types.get(name);
    const at = locate(word);
    if (this.#open.includes(name)) {
      const chain = [...this.#open.slice(this.#open.indexOf(name)), name];
      const hint = 'only a struct, a oneof or a union can contain itself';
      return this.#scope.report(
        idlMessages.cycle({ what: 'a type is defined in terms of itself', chain, at, hint }),
      );
    }
    const base =
      this.#open.push(name) <= LIMITS.typeNesting ? resolve(node.target) : this.#tooDeep(node);
    this.#open.pop();
    const type = base && this.#declare(node, base);
    this.#types.set(name, type);
    return type;
  }

  /** Any other `type A B` makes a struct with the fields of `B`. */
  #leadsToBuiltIn(start: InstanceNode): boolean {
    const seen = new Set<InstanceNode>();
    for (let node = start; !seen.has(node);) {
      seen.add(node);
      const name = node.target.name.text;
      const next = this.#scope.symbols.get(name);
      if (next?.kind !== 'instance') {
        return (
          BUILT_IN_TYPES.includes(name) ||
          (LATER_BASES.includes(name) && (!next || next.kind === 'const'))
        );
      }
      node = next;
    }
    return false;
  }

  #tooDeep({ target }: InstanceNode): undefined {
    const limit = { what: 'the nesting of this type', limit: LIMITS.typeNesting };
    return this.#scope.report(idlMessages.overLimit({ ...limit, at: locate(target) }));
  }

  #declare(node: InstanceNode, written: Type): Type | undefined {
    const scope = this.#scope;
    if (written.kind === 'nullable' || leafOf(written).kind === 'file') {
      const found = `${typeName(written)} is none of those`;
      const expected = 'a scalar, a list, a set or a map';
      return scope.report(idlMessages.wrongKind({ expected, found, at: locate(node.target) }));
    }
    if (depthOf(written) > LIMITS.typeNesting) return this.#tooDeep(node);
    const annotations = new Annotations(scope, node.annotations, NAMED_TYPE_ANNOTATIONS);
    const base = refineType(scope, written, annotations);
    const ownRule = this.#rules.check(annotations, base, false);
    const named: NamedType = {
      base,
      rule: joinRules(base.named?.rule, ownRule),
      ownRule,
      goType: annotations.string('go.type'),
      ...scope.declared(node.name, node),
      ...annotations.toModel(),
      ...checkDescription(annotations, base),
    };
    this.all.push(named);
    return { ...base, named };
  }
}

function depthOf(type: Type): number {
  if (type.named) return 1 + depthOf(type.named.base);
  return 'item' in type ? 1 + depthOf(type.item) : 0;
}
