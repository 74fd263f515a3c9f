import type { Location } from '../../../base/diagnostics/diagnostic.js';
import { groupBy } from '../../../base/group-by.js';
import type { CheckedProject } from '../../idl/compile.js';
import type { Composite, Declared, Field } from '../../idl/model.js';
import { locate, type Span, type ValueNode } from '../../idl/syntax/tree.js';
import { withDescendants, type Definition, type DefinitionOf } from './definitions.js';

/** A field of the model, and where it is written. */
export interface WrittenField {
  readonly definition: Definition;
  readonly jsonName: string;
}

/** Leads from a name, or from a part of the model, to its definition, and back to the model. */
export class Names {
  readonly all: readonly Definition[];
  readonly checked: CheckedProject;
  readonly #byNode: Map<Span, Definition>;
  readonly #byPlace: Map<string, Definition>;
  readonly #members: Map<string | undefined, Definition[]>;
  readonly #schemes: Map<string, Definition[]>;
  readonly #composites: Map<string, Composite[]>;
  readonly #fields: Map<string, Field[]>;

  constructor(outline: readonly Definition[], checked: CheckedProject) {
    const { types } = checked.draft;
    this.all = withDescendants(outline);
    this.checked = checked;
    this.#byNode = new Map(outline.map((definition) => [definition.node, definition]));
    this.#byPlace = new Map(this.all.map((definition) => [placeOf(definition), definition]));
    this.#members = groupBy(this.ofKind('enumMember'), ({ parent }) => parent?.name.text);
    this.#schemes = groupBy(this.ofKind('scheme'), ({ name }) => name.text);
    this.#composites = groupBy(types, ({ location }) => keyOf(location));
    const fields = types.flatMap((type) => type.fields);
    this.#fields = groupBy(fields, ({ location }) => keyOf(location));
  }

  ofKind<Kind extends Definition['kind']>(...kinds: Kind[]): DefinitionOf<Kind>[] {
    return this.all.filter((each): each is DefinitionOf<Kind> => kinds.includes(each.kind as Kind));
  }

  /** A constant, a type or an error. */
  symbol(name: string): Definition | undefined {
    const node = this.checked.scope.symbols.get(name);
    return node && this.#byNode.get(node);
  }

  scheme(name: string): Definition | undefined {
    return this.#schemes.get(name)?.[0];
  }

  /** With those that extensions add. */
  membersOf(enumName: string): readonly Definition[] {
    return this.#members.get(enumName) ?? [];
  }

  /** The string that a value is, or that the constant which it names leads to. */
  stringBehind(value: ValueNode): ValueNode | undefined {
    const { symbols, constants } = this.checked.scope;
    let node = value;
    // Only a constant that is in no cycle has a value.
    while (node.kind === 'name' && constants.has(node.text)) {
      const symbol = symbols.get(node.text);
      if (symbol?.kind !== 'const') return undefined;
      node = symbol.value;
    }
    return node.kind === 'string' ? node : undefined;
  }

  definitionOf({ location }: Declared): Definition | undefined {
    return this.#byPlace.get(keyOf(location));
  }

  /** What the checker made of a definition, among `candidates`. */
  modelOf<Model extends Declared>(
    definition: Definition,
    candidates: readonly Model[],
  ): Model | undefined {
    const place = placeOf(definition);
    return candidates.find(({ location }) => keyOf(location) === place);
  }

  /** A field is in the model once for each struct that embeds it, or instantiates its generic. */
  modelsOfField(field: Definition): readonly Field[] {
    return this.#fields.get(placeOf(field)) ?? [];
  }

  /** With the embedded ones. A generic that nothing instantiates has only its own. */
  fieldsOf(struct: Definition): WrittenField[] {
    const models = (this.#composites.get(placeOf(struct)) ?? []).flatMap(({ fields }) => fields);
    const checked = models.flatMap((field) => {
      const definition = this.definitionOf(field);
      return definition ? { definition, jsonName: field.jsonName } : [];
    });
    const own = struct.children.filter(({ kind }) => kind === 'field');
    return [...checked, ...own.map((field) => ({ definition: field, jsonName: field.name.text }))];
  }

  docOf({ name, node }: Definition): string {
    return this.checked.scope.declared(name, node).doc;
  }
}

function keyOf({ path, line, column }: Location): string {
  return `${line}:${column}:${path}`;
}

function placeOf({ name }: Definition): string {
  return keyOf(locate(name));
}
