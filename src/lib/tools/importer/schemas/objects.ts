// The properties of an object, from all the parts of its schema.
import type { Node } from '../document/node.js';
import { itemsOf, type Schema, type Schemas } from './schema.js';

export interface ObjectShape {
  /** The schemas that each property must fit. */
  readonly properties: ReadonlyMap<string, readonly Node[]>;
  /** Each key, with the item of `required` that names it. */
  readonly required: ReadonlyMap<string, Node>;
  /** The schemas of any other property. */
  readonly others: readonly Node[];
  /** The `additionalProperties: false` that forbids other properties. */
  readonly closer: Node | undefined;
  /** One that forbids properties which another part declares. Its author cannot have meant that. */
  readonly falseCloser: Node | undefined;
}

const shapes = new WeakMap<Schema, ObjectShape>();

export function shapeOf(schema: Schema): ObjectShape {
  const shape = shapes.get(schema) ?? readShape(schema);
  shapes.set(schema, shape);
  return shape;
}

function readShape({ parts }: Schema): ObjectShape {
  const properties = new Map<string, Node[]>();
  const required = new Map<string, Node>();
  // An object's own properties follow those that it inherits.
  const [first, ...rest] = parts;
  for (const part of first?.has('allOf') ? [...rest, first] : parts) {
    for (const [key, node] of part.entries('properties')) {
      properties.set(key, [...(properties.get(key) ?? []), node]);
    }
    for (const item of part.items('required')) {
      if (item.asText !== undefined) required.set(item.asText, item);
    }
  }

  const others: Node[] = [];
  let closer: Node | undefined;
  let falseCloser: Node | undefined;
  for (const part of parts) {
    const additional = part.get('additionalProperties');
    if (!additional || part.has('patternProperties')) continue;
    const foreign = [...properties].filter(([key]) => !part.get('properties')?.has(key));
    if (additional.scalar !== false) {
      others.push(additional);
      for (const [, nodes] of foreign) nodes.push(additional);
    } else if (foreign.length > 0) {
      falseCloser = additional;
    } else {
      closer = additional;
    }
  }
  return { properties, required, others, closer, falseCloser };
}

export type Side = 'request' | 'response';

/** Whether `readOnly` or `writeOnly` keeps a property off this side. */
export function isHidden({ nodes }: Schema, side: Side): boolean {
  const keyword = side === 'request' ? 'readOnly' : 'writeOnly';
  return nodes.map((node) => node.flag(keyword)).find((flag) => flag !== undefined) ?? false;
}

/** Tells which schemas differ between requests and responses, at any depth. */
export class Sides {
  readonly #schemas: Schemas;
  readonly #known = new Map<Schema, boolean>();

  constructor(schemas: Schemas) {
    this.#schemas = schemas;
  }

  differ(start: Schema): boolean {
    // Each schema that was reached, with those that hold it. The loop also visits what it adds.
    const holders = new Map<Schema, Schema[]>([[start, []]]);
    const differing = new Set<Schema>();
    for (const schema of holders.keys()) {
      const known = this.#known.get(schema);
      if (known ?? this.#hidesProperty(schema)) differing.add(schema);
      if (known !== undefined) continue;
      for (const inner of this.#inside(schema)) {
        const outer = holders.get(inner) ?? [];
        holders.set(inner, outer);
        outer.push(schema);
      }
    }
    for (const schema of differing) {
      for (const holder of holders.get(schema) ?? []) differing.add(holder);
    }
    for (const schema of holders.keys()) this.#known.set(schema, differing.has(schema));
    return differing.has(start);
  }

  #hidesProperty(schema: Schema): boolean {
    return [...shapeOf(schema).properties.values()].some((nodes) => {
      const property = this.#schemas.of(nodes);
      return isHidden(property, 'request') || isHidden(property, 'response');
    });
  }

  #inside(schema: Schema): Schema[] {
    const { properties, others } = shapeOf(schema);
    const members = schema.choices.flatMap((choice) => choice.list ?? []);
    const nodes = [...[...properties.values()].flat(), ...others, ...itemsOf(schema), ...members];
    return nodes.map((node) => this.#schemas.of([node]));
  }
}
