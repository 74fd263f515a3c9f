import type { Document } from '../document/document.js';
import type { Node, Scalar } from '../document/node.js';
import type { Findings } from '../findings.js';
import type { Annotations, Declaration, Owner, TypeRef } from '../output/draft.js';
import type { Kind } from '../schemas/keywords.js';
import type { Side } from '../schemas/objects.js';
import type { Schema, Schemas } from '../schemas/schema.js';

/** Where a schema is used. */
export interface Site {
  readonly owner: Owner;
  readonly side: Side;
  /** What to call a declaration that the schema needs. */
  readonly name: string;
  /** The property that has the schema. */
  readonly property?: string;
  /** Whether it only lends its fields to a struct. */
  readonly isEmbedded?: boolean;
  /** How many lists, maps and named types lie around it. */
  readonly depth?: number;
}

/** A schema as the IDL says it. */
export interface Use {
  readonly type: TypeRef;
  readonly isNullable?: boolean;
  /** What only a field or a named type can carry, such as a rule. */
  readonly annotations?: Annotations;
  /** For a scalar or an enum, whether a value passes. */
  readonly accepts?: ((value: Scalar) => boolean) | undefined;
  /** The empty value of a list or a map, if it passes. */
  readonly empty?: '[]' | '{}' | undefined;
  /** What to call a named type for it, where that does not depend on the site. */
  readonly commonName?: string | undefined;
}

/** What the conversions of the different kinds of schema share. */
export interface Context {
  readonly document: Document;
  readonly schemas: Schemas;
  readonly findings: Findings;
  use(schema: Schema, site: Site): Use;
  /** The same for the values of one of its kinds, and without the schema's own name. */
  useAs(kind: Kind, schema: Schema, site: Site): Use;
  /** A type that needs no annotations, for an item, a member or a whole body. */
  plain(use: Use, site: Site): TypeRef;
  /** The one declaration for the schema. `fill` runs later, so a type may hold itself. */
  declare(
    keyword: Declaration['keyword'],
    schema: Schema,
    site: Site,
    fill: (declaration: Declaration, inside: Site) => void,
  ): Declaration;
  lose(site: Pick<Site, 'owner'>, node: Node, reason: string): undefined;
}

export const ANY: Use = { type: 'any' };

/** The node to point at for a schema as a whole. */
export function placeOf({ parts, choices, roots }: Schema, { owner }: Site): Node {
  return choices[0] ?? parts[0] ?? roots[0] ?? owner.node;
}
