import { idlMessages } from '../../../base/diagnostics/catalogue/idl.js';
import { LIMITS } from '../limits.js';
import type { Composite } from '../model.js';
import { joinRules } from './rules/join-rules.js';
import { locate } from '../syntax/tree.js';
import type { FieldNode, OneofNode, Span, StructNode, TypeNode } from '../syntax/tree.js';
import { typeName, typeOfComposite, withoutNull } from '../types.js';
import { Annotations } from './annotations.js';
import { checkDescription, DESCRIBING_ANNOTATIONS } from './descriptions.js';
import { ignoreExtra } from './extras.js';
import { checkField, type DraftField, type FieldContext } from './fields.js';
import { UniqueNames, type Scope } from './scope.js';
import { tagOf, type Bindings, type Shell, type TypeTable } from './type-table.js';
import { fillUnion } from './unions.js';

/** A field, and the member of the struct being built that brought it in. */
interface Entry {
  readonly field: DraftField;
  readonly place: Span;
  readonly via?: string;
}

interface Flattened {
  readonly fields: readonly DraftField[];
  readonly isDamaged: boolean;
  /** Those of the struct and of the structs that it takes its fields from, its own last. */
  readonly heads?: readonly Annotations[];
}

const FAILED: Flattened = { fields: [], isDamaged: true };
export const STRUCT_ANNOTATIONS = ['validate', 'message', 'closed', ...DESCRIBING_ANNOTATIONS];

/** Fills the shells of structs and oneofs with their fields, flattening what is embedded. */
export class CompositeChecker {
  readonly #context: FieldContext;
  readonly #scope: Scope;
  readonly #table: TypeTable;
  readonly #done = new Map<Composite, Flattened>();
  /** The declarations that are being flattened, outermost first. */
  readonly #open: Pick<Shell, 'node' | 'bindings'>[] = [];
  /** Declarations in a cycle that was reported, so that each cycle is reported once. */
  readonly #inCycle = new Set<Span>();

  constructor(context: FieldContext, table: TypeTable) {
    this.#context = context;
    this.#scope = context.scope;
    this.#table = table;
  }

  /** Fills every shell made so far, and those that filling them makes. */
  fillPending(): void {
    const { pending, templates } = this.#table;
    for (const template of templates.splice(0)) this.#fill(template);
    for (let shell = pending.pop(); shell; shell = pending.pop()) this.#fill(shell);
  }

  /** A struct's rule depends on which fields may be absent, which is settled last. */
  checkStructRules(): void {
    for (const [composite, { heads = [], isDamaged }] of this.#done) {
      if (composite.kind !== 'struct' || isDamaged || heads.length === 0) continue;
      const type = typeOfComposite(composite);
      const rules = heads.map((head) =>
        this.#context.rules.check(head, type, false, composite.fields),
      );
      Object.assign(composite, { rule: rules.reduce(joinRules) });
    }
  }

  #fill(shell: Shell): Flattened {
    const { composite } = shell;
    let result = this.#done.get(composite);
    if (result) return result;
    const { node } = shell;
    if (node.kind === 'union') {
      result = {
        fields: fillUnion(this.#scope, this.#table, shell, node),
        isDamaged: node.body.isDamaged,
      };
    } else result = this.#flatten(shell);
    const head = 'annotations' in node && node.annotations.length > 0 && result.heads?.at(-1);
    if (head) {
      Object.assign(composite, checkDescription(head, typeOfComposite(composite)), {
        isClosed: checkClosed(head, result.fields),
      });
    }
    this.#done.set(composite, result);
    for (const field of result.fields) composite.fields.push(field);
    if (result.isDamaged) this.#scope.damaged.add(composite);
    return result;
  }

  #flatten(source: Pick<Shell, 'node' | 'bindings'>): Flattened {
    const { node, bindings } = source;
    this.#open.push(source);
    let result: Flattened;
    if (node.kind === 'instance') result = this.#fieldsOf(node.target, bindings);
    else if (node.kind === 'oneof') result = this.#oneofFields(node, bindings);
    else result = node.kind === 'struct' ? this.#structFields(node, bindings) : FAILED;
    this.#open.pop();
    if (node.kind === 'oneof' || node.annotations.length === 0) return result;
    const head = new Annotations(this.#scope, node.annotations, STRUCT_ANNOTATIONS);
    return { ...result, heads: [...(result.heads ?? []), head] };
  }

  #structFields(node: StructNode, bindings: Bindings): Flattened {
    const entries: Entry[] = [];
    const heads: Annotations[] = [];
    let { isDamaged } = node.body;
    for (const member of node.body.members) {
      if (member.name) {
        const type = this.#table.resolve(member.type, bindings);
        const field = checkField(this.#context, member, member.name, type);
        entries.push({ field, place: member.name });
        continue;
      }
      const embedded = this.#embed(member, bindings);
      const via = member.type.name.text;
      for (const field of embedded.fields) entries.push({ field, place: member.type, via });
      heads.push(...(embedded.heads ?? []));
      isDamaged ||= embedded.isDamaged;
    }
    return { fields: withoutCollisions(this.#scope, entries), isDamaged, heads };
  }

  #embed(member: FieldNode, bindings: Bindings): Flattened {
    const extra = member.default ?? member.annotations[0];
    const embedded = this.#fieldsOf(member.type, bindings, 'a field needs a name after its type');
    if (extra && !embedded.isDamaged) {
      const second = member.default ? 'a default' : 'annotations';
      this.#scope.report(idlMessages.conflict({ first: 'embedding', second, at: locate(extra) }));
    }
    const isOptional =
      member.type.question !== undefined ||
      member.modifier?.text === 'optional' ||
      bindings.get(member.type.name.text)?.kind === 'nullable';
    return isOptional ? { ...embedded, fields: embedded.fields.map(asOptional) } : embedded;
  }

  /** The fields of the struct that `node` names, for an embedding or an instantiation. */
  #fieldsOf(node: TypeNode, bindings: Bindings, hint?: string): Flattened {
    const application = this.#table.application(node, bindings);
    if (application) return this.#canOpen(application, node) ? this.#flatten(application) : FAILED;

    const resolved = this.#table.resolve(node, bindings);
    const type = resolved && withoutNull(resolved);
    if (type && type.kind !== 'struct') {
      const found = `${typeName(type)} is not one`;
      const at = locate(node);
      this.#scope.report(idlMessages.wrongKind({ expected: 'a struct', found, at, hint }));
    }
    const shell = type?.kind === 'struct' && this.#table.shells.get(type.declaration);
    if (!shell) return FAILED;
    const isReady = this.#done.has(shell.composite) || this.#canOpen(shell, node);
    return isReady ? this.#fill(shell) : FAILED;
  }

  #canOpen(target: Pick<Shell, 'node' | 'bindings'>, use: TypeNode): boolean {
    const at = locate(use);
    // A generic may be open twice, as in `Wrap<Wrap<Book>>`, if an argument led there.
    const isArgument = this.#open.at(-1)?.bindings.has(use.name.text) ?? false;
    const index = this.#open.findIndex((open) =>
      isArgument ? open === target : open.node === target.node,
    );
    if (index !== -1) {
      const circle = this.#open.slice(index).map((open) => open.node.name);
      if (!circle.some((name) => this.#inCycle.has(name))) {
        const chain = [...circle, target.node.name].map((name) => name.text);
        this.#scope.report(idlMessages.cycle({ what: 'a type embeds itself', chain, at }));
      }
      for (const name of circle) this.#inCycle.add(name);
      return false;
    }
    if (this.#open.length <= LIMITS.embedding) return true;
    const what = 'the depth of embedding';
    this.#scope.report(idlMessages.overLimit({ what, limit: LIMITS.embedding, at }));
    return false;
  }

  #oneofFields(node: OneofNode, bindings: Bindings): Flattened {
    const { members, isDamaged } = node.body;
    const name = node.name.text;
    const isNamed = members[0]?.name !== undefined;
    const stranger = members.find((member) => (member.name !== undefined) !== isNamed);
    if (stranger) this.#scope.report(idlMessages.mixedOneof({ name, at: locate(stranger) }));
    if (members.length === 0 && !isDamaged) {
      this.#scope.report(idlMessages.empty({ what: 'oneof', name, at: locate(node.name) }));
    }

    const tag = tagOf(node);
    const entries = members.map((member): Entry => {
      const field = this.#oneofMember(member, bindings);
      if (field.jsonName === tag) {
        const first = `the JSON key '${tag}'`;
        const second = "the oneof's own tag, which uses the same key";
        this.#scope.report(idlMessages.conflict({ first, second, at: field.location }));
      }
      return { field, place: member.name ?? member.type };
    });
    return { fields: withoutCollisions(this.#scope, entries), isDamaged };
  }

  /** The chosen member must be there, unless it is marked optional or something fills it. */
  #oneofMember(member: FieldNode, bindings: Bindings): DraftField {
    const type = this.#table.resolve(member.type, bindings);
    if (!member.name && member.type.arguments.length > 0 && type) {
      const found = 'this one has type arguments';
      const hint =
        "give the members names, or declare a type for it, as in 'type Books Page<Book>'";
      const at = locate(member.type);
      this.#scope.report(
        idlMessages.wrongKind({ expected: 'a type with a name', found, at, hint }),
      );
    }
    const field = checkField(this.#context, member, member.name ?? member.type.name, type);
    if (field.isExtra) {
      Object.assign(field, ignoreExtra(this.#scope, field, 'a oneof cannot have extra properties'));
    }
    const first = field.binding?.in ?? member.nullable?.text;
    if (first) {
      const clash = { first, second: "a oneof's member", at: field.location };
      this.#scope.report(idlMessages.conflict(clash));
    }
    const isBare = !member.modifier && !member.type.question;
    const isFilled =
      field.default || field.defaultsToEmpty || (field.whenAbsent === 'zero' && member.name);
    if (isBare && !isFilled) {
      Object.assign(field, { required: true, whenAbsent: 'refuse', zeroIsAbsent: false });
      field.rule &&= { ...field.rule, runsWhenAbsent: false };
    }
    return field;
  }
}

function checkClosed(head: Annotations, fields: readonly DraftField[]): boolean {
  if (!head.flag('closed')) return false;
  if (!fields.some(({ isExtra }) => isExtra)) return true;
  head.ignore('closed', 'the struct has an extra map, which accepts every unknown key');
  return false;
}

function asOptional(field: DraftField): DraftField {
  if (field.isExtra || field.defaultsToEmpty) return { ...field, required: false };
  return {
    ...field,
    required: false,
    whenAbsent: field.default ? 'default' : 'stay',
    rule: field.rule && { ...field.rule, runsWhenAbsent: false },
  };
}

function withoutCollisions(scope: Scope, entries: readonly Entry[]): DraftField[] {
  const names = new UniqueNames(scope, 'field');
  const jsonKeys = new UniqueNames(scope, 'JSON key');
  const formKeys = new UniqueNames(scope, 'form key');
  const unique = entries.filter(({ field, place, via }) => {
    const hint = via && `the field '${field.name}' comes from the embedded ${via}`;
    return (
      names.add(field.name, place, hint) &&
      jsonKeys.add(field.jsonName, place, hint) &&
      formKeys.add(field.formName, place, hint)
    );
  });
  const fields = unique.map((entry) => entry.field);
  if (fields.filter(({ isExtra }) => isExtra).length < 2) return fields;
  const reason = 'a struct can have only one extra map';
  return fields.map((field) =>
    field.isExtra ? { ...field, ...ignoreExtra(scope, field, reason) } : field,
  );
}
