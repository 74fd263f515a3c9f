// Turns schemas into types, and keeps the declarations that those need.
import type { Document } from '../document/document.js';
import type { Node } from '../document/node.js';
import type { Findings } from '../findings.js';
import { MAX_TYPE_NESTING } from '../limits.js';
import { declare, isDeclaration, type Declaration, type TypeRef } from '../output/draft.js';
import { typeName } from '../output/names.js';
import { annotationTexts } from '../output/syntax.js';
import { impliedKinds, KINDS, statedKinds, type Kind } from '../schemas/keywords.js';
import { Sides } from '../schemas/objects.js';
import { memberKinds, Schemas, type Schema } from '../schemas/schema.js';
import { listOf, wholeMapOf } from './collections.js';
import { ANY, placeOf, type Context, type Site, type Use } from './context.js';
import { exampleOf } from './fields.js';
import { booleanOf, floatOf, integerOf, stringOf, textEnumOf } from './scalars.js';
import { isStruct, structOf } from './structs.js';
import { choiceOf, kindsUnionOf, nothing } from './unions.js';
import { loseUnsupported } from './unsupported.js';

export class Converter implements Context {
  readonly document: Document;
  readonly schemas: Schemas;
  readonly findings: Findings;
  /** Only for a document that hides properties. */
  readonly #sides: Sides | undefined;
  /** The keys of the schemas that the compiler did not accept, with its reasons. */
  readonly #rejected: ReadonlyMap<string, string>;
  readonly #declarations = new Map<string, Declaration>();
  readonly #namedTypes = new Map<string, Use>();
  readonly #pending: (() => void)[] = [];
  /** The schemas whose conversion has begun and not ended. */
  readonly #open = new Set<string>();

  constructor(document: Document, findings: Findings, rejected: ReadonlyMap<string, string>) {
    this.document = document;
    this.schemas = new Schemas(document);
    this.findings = findings;
    const hides = document.mayHave('readOnly') || document.mayHave('writeOnly');
    this.#sides = hides ? new Sides(this.schemas) : undefined;
    this.#rejected = rejected;
  }

  /** Fills the declarations made so far, and those that filling them makes. */
  finish(): void {
    for (const fill of this.#pending) fill();
    this.#pending.length = 0;
  }

  lose({ owner }: Pick<Site, 'owner'>, node: Node, reason: string): undefined {
    return this.findings.lose(owner, node, reason);
  }

  use(schema: Schema, site: Site): Use {
    const objection = this.#objectionTo(schema, site);
    if (objection) {
      this.lose(
        site,
        placeOf(schema, site),
        `this schema is imported as the type any, because ${objection}`,
      );
      return { ...ANY, isNullable: true };
    }
    loseUnsupported(this, schema, site);
    this.#open.add(schema.key);
    const use = this.#named(schema, site);
    this.#open.delete(schema.key);
    return { ...use, isNullable: schema.isNullable };
  }

  useAs(kind: Kind, schema: Schema, site: Site): Use {
    switch (kind) {
      case 'boolean':
        return booleanOf(this, schema, site);
      case 'integer':
        return integerOf(this, schema, site);
      case 'number':
        return floatOf(this, schema, site);
      case 'string':
        return textEnumOf(this, schema, site) ?? stringOf(this, schema, site);
      case 'array':
        return listOf(this, schema, site);
      case 'object':
        return isStruct(schema) ? structOf(this, schema, site) : wholeMapOf(this, schema, site);
    }
  }

  plain({ type, annotations = {}, commonName }: Use, site: Site): TypeRef {
    if (annotationTexts({ ...annotations, format: undefined }).length === 0) return type;
    const name = typeName(commonName ?? site.name, 'Type');
    const key =
      typeof type === 'string'
        ? `${name} ${type} ${annotationTexts(annotations).join()}`
        : undefined;
    const known = key === undefined ? undefined : this.#declarations.get(key);
    const named =
      known ??
      declare(site.owner, site.owner.node, { keyword: 'type', name, base: type, annotations });
    if (key !== undefined) this.#declarations.set(key, named);
    for (let inner = type; typeof inner === 'object'; inner = inner.item) {
      if (!isDeclaration(inner)) continue;
      named.uses.add(inner);
      break;
    }
    site.owner.uses.add(named);
    return named;
  }

  declare(
    keyword: Declaration['keyword'],
    schema: Schema,
    site: Site,
    fill: (declaration: Declaration, inside: Site) => void,
  ): Declaration {
    const key = this.#keyOf(schema, site);
    let declaration = this.#declarations.get(key);
    if (!declaration) {
      const made = (declaration = this.#newDeclaration(keyword, schema, site));
      this.#declarations.set(key, made);
      this.#pending.push(() => fill(made, { owner: made, side: site.side, name: made.name }));
    }
    site.owner.uses.add(declaration);
    return declaration;
  }

  #objectionTo({ key }: Schema, { depth = 0 }: Site): string | undefined {
    if (this.#open.has(key)) return 'it contains itself with no object in between';
    if (depth > MAX_TYPE_NESTING || this.#open.size > 2 * MAX_TYPE_NESTING) {
      return 'it is nested too deeply';
    }
    return this.#rejected.get(key);
  }

  #keyOf(schema: Schema, { side }: Site): string {
    return this.#sides?.differ(this.schemas.of(schema.roots))
      ? `${schema.key} ${side}`
      : schema.key;
  }

  #newDeclaration(keyword: Declaration['keyword'], schema: Schema, site: Site): Declaration {
    const namesake = this.schemas.namesake(schema);
    const given = namesake && this.schemas.nameOf(namesake);
    return declare(site.owner, namesake ?? placeOf(schema, site), {
      keyword,
      name: typeName(given ?? site.name, 'Type'),
      isNamed: given !== undefined,
      key: schema.key,
      side: this.#keyOf(schema, site) === schema.key ? undefined : site.side,
      doc:
        namesake?.text('description') ??
        namesake
          ?.items('allOf')
          .map((part) => part.text('description'))
          .find(Boolean),
    });
  }

  /** A scalar, a list or a map that has a name in the document keeps it. */
  #named(schema: Schema, site: Site): Use {
    const namesake = schema.key === '' ? undefined : this.schemas.namesake(schema);
    const [kind, second] = memberKinds(schema);
    if (
      !namesake ||
      (kind === 'object' && !second && isStruct(schema) && schema.choices.length === 0)
    ) {
      return this.#convert(schema, site);
    }
    const key = this.#keyOf(schema, site);
    let use = this.#namedTypes.get(key);
    if (!use) this.#namedTypes.set(key, (use = this.#nameFor(schema, namesake, site)));
    if (isDeclaration(use.type)) site.owner.uses.add(use.type);
    return use;
  }

  #nameFor(schema: Schema, namesake: Node, site: Site): Use {
    const named = this.#newDeclaration('type', schema, site);
    const use = this.#convert(schema, {
      owner: named,
      side: site.side,
      name: named.name,
      depth: (site.depth ?? 0) + 1,
    });
    const { type, accepts, empty } = use;
    if (isDeclaration(type) && annotationTexts(use.annotations).length === 0) {
      // It is an enum, a union or a struct already, so it needs no second declaration.
      site.owner.uses.delete(named);
      for (const loss of named.losses) type.losses.add(loss);
      return use;
    }
    named.base = type;
    named.annotations = {
      ...use.annotations,
      example: exampleOf([namesake], use),
      deprecated: namesake.looseFlag('deprecated') || undefined,
    };
    return { type: named, accepts, empty };
  }

  #valueless(schema: Schema, site: Site): Use {
    if (schema.parts.some((part) => statedKinds(part)?.length === 0)) {
      return nothing(schema.isNullable);
    }
    this.lose(
      site,
      placeOf(schema, site),
      'the types of this schema contradict each other, so it is imported as the type any',
    );
    return ANY;
  }

  #convert(schema: Schema, site: Site): Use {
    const [choice] = schema.choices;
    if (choice) return choiceOf(this, schema, choice, site);
    if (schema.kinds.length === KINDS.length) {
      const limit = schema.parts.find((part) => impliedKinds(part).length > 0 || part.has('items'));
      if (limit) {
        this.lose(
          site,
          limit,
          'this schema allows every type, so it is imported as the type any and its constraints are not checked',
        );
      }
      return ANY;
    }
    const kinds = memberKinds(schema);
    const [kind, second] = kinds;
    if (!kind) return this.#valueless(schema, site);
    return second ? kindsUnionOf(this, kinds, schema, site) : this.useAs(kind, schema, site);
  }
}
