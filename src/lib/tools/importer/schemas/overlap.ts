// Proves that no value fits two schemas. Only then is a `oneOf` the same as a union.
import type { Kind } from './keywords.js';
import { isHidden, shapeOf, type Side } from './objects.js';
import { itemsOf, type Schema, type Schemas } from './schema.js';
import { allowedValues, sizeOf } from './values.js';

const MAX_DEPTH = 3;
/** With more comparisons than this for one choice, it counts as not proved. */
const MAX_STEPS = 200_000;

export class Overlap {
  readonly #schemas: Schemas;
  readonly #side: Side;
  #steps = 0;

  constructor(schemas: Schemas, side: Side) {
    this.#schemas = schemas;
    this.#side = side;
  }

  /** Whether some value other than null may fit two of them. */
  among(members: readonly Schema[]): boolean {
    return members.some((first, index) =>
      members.slice(index + 1).some((second) => !this.#areApart(first, second, 0)),
    );
  }

  /** Whether each has values of its own, so that a `oneOf` of them can be meant as it is written. */
  leavesRoomForEach(members: readonly Schema[]): boolean {
    const leaves = members.map((member) => this.#schemas.leaves(member) ?? []);
    return leaves.every((own, index) =>
      own.every((a) =>
        leaves
          .slice(index + 1)
          .flat()
          .every((b) => this.#standsOut(a, b, 0)),
      ),
    );
  }

  #standsOut(a: Schema, b: Schema, depth: number): boolean {
    if (this.#areApart(a, b, 0)) return true;
    if (depth > MAX_DEPTH || this.#steps >= MAX_STEPS) return false;
    const [left, right] = [a, b].map((each) => [...shapeOf(each).required.keys()]) as [
      string[],
      string[],
    ];
    if (a.kinds.join() === 'object') {
      return left.some((key) => !right.includes(key)) && right.some((key) => !left.includes(key));
    }
    if (a.kinds.join() !== 'array' || b.kinds.join() !== 'array') return false;
    return this.#standsOut(this.#schemas.of(itemsOf(a)), this.#schemas.of(itemsOf(b)), depth + 1);
  }

  #areApart(first: Schema, second: Schema, depth: number): boolean {
    if (depth > MAX_DEPTH || (depth > 0 && first.isNullable && second.isNullable)) return false;
    const [left, right] = [this.#schemas.leaves(first), this.#schemas.leaves(second)];
    if (!left || !right) return false;
    return left.every((a) =>
      right.every(
        (b) =>
          ++this.#steps < MAX_STEPS &&
          a.kinds.every((kind) => !b.kinds.includes(kind) || this.#differAs(kind, a, b, depth)),
      ),
    );
  }

  #differAs(kind: Kind, a: Schema, b: Schema, depth: number): boolean {
    if (kind === 'object') {
      return this.#demandsOther(a, b, depth) || this.#demandsOther(b, a, depth);
    }
    if (kind === 'array') {
      const hasItem = [a, b].some((each) => sizeOf(each, 'Items').min > 0);
      return (
        hasItem &&
        this.#areApart(this.#schemas.of(itemsOf(a)), this.#schemas.of(itemsOf(b)), depth + 1)
      );
    }
    const [left, right] = [allowedValues(a), allowedValues(b)];
    return !!left && !!right && !left.some((value) => right.includes(value));
  }

  /** Whether `a` requires a property that `b` forbids, or of which `b` allows no such value. */
  #demandsOther(a: Schema, b: Schema, depth: number): boolean {
    const [own, other] = [shapeOf(a), shapeOf(b)];
    return [...own.required.keys()].some((key) => {
      const property = this.#schemas.of(own.properties.get(key) ?? own.others);
      if (isHidden(property, this.#side)) return false;
      const rival = other.properties.get(key);
      if (!rival && other.closer) return true;
      return this.#areApart(property, this.#schemas.of(rival ?? other.others), depth + 1);
    });
  }
}
