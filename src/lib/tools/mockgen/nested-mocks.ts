// The mocks of properties that are clients themselves, such as Prisma's `db.user`. Each type gets one
// generic type and one spec, however many properties have it, so types may refer to each other.
import type { ts } from 'ts-morph';
import { camelCase, pascalCase } from '../../base/casing.js';
import { CodeWriter } from '../emit/code-writer.js';
import type { NameScope } from '../emit/typescript-names.js';
import { planMock, writeMockerTypes, writeSpec, type NestedNames } from './mock-plan.js';
import { RUNTIME, type References } from './references.js';
import { isClient, nestedShapeOf } from './shape.js';

interface Nested extends NestedNames {
  readonly depth: number;
}

export class NestedMocks {
  readonly #checker: ts.TypeChecker;
  readonly #names: NameScope;
  readonly #references: References;
  readonly #known = new Map<ts.Type, Nested>();

  constructor(checker: ts.TypeChecker, names: NameScope, references: References) {
    this.#checker = checker;
    this.#names = names;
    this.#references = references;
  }

  /** The names for a property's mock, if it gets one. A mock's own properties are at depth 1. */
  namesFor(type: ts.Type, property: string, depth = 1): NestedNames | undefined {
    const known = this.#known.get(type);
    if (known || !isClient(this.#checker, type, depth)) return known;
    const declared = (type.aliasSymbol ?? type.getSymbol())?.name;
    const name = declared === undefined || declared.startsWith('__') ? property : declared;
    const nested = {
      type: this.#names.take(`$${pascalCase(name)}Mockers`),
      spec: this.#names.take(`$${camelCase(name)}Spec`),
      depth,
    };
    this.#known.set(type, nested);
    return nested;
  }

  /** The declarations of all that were asked for, and of those inside them, by their names. */
  declarations(): Map<string, string> {
    const texts = new Map<string, string>();
    for (const [type, nested] of this.#known) {
      const plan = planMock(nestedShapeOf(this.#checker, type), {
        // Only a construct signature refers to the whole type.
        target: 'Extract<T, abstract new (...args: never) => unknown>',
        typeOfMember: (key) => `T[${key} & keyof T]`,
        references: this.#references,
        nest: (inner, property) => this.namesFor(inner, property, nested.depth + 1),
      });
      const types = new CodeWriter();
      types.block(`type ${nested.type}<T> = {`, () => writeMockerTypes(types, plan), '};');
      const spec = new CodeWriter();
      spec.block(`function ${nested.spec}(): ${RUNTIME}.MockSpec {`, () =>
        spec.block('return {', () => writeSpec(spec, plan), '};'),
      );
      texts.set(nested.type, types.toString().trimEnd());
      texts.set(nested.spec, spec.toString().trimEnd());
    }
    return texts;
  }
}
