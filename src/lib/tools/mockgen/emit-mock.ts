// One mock is a type and a constructor. The type is the mocked type itself plus the `mockXxx`
// methods, so it is assignable by construction, even to a class with private members, and no member's
// signature is ever printed.
import { CodeWriter } from '../emit/code-writer.js';
import { quote, writeDoc, writeList } from '../emit/typescript-syntax.js';
import { ownName, type Exported } from './exports.js';
import { planMock, writeMockerTypes, writeSpec } from './mock-plan.js';
import type { NestedMocks } from './nested-mocks.js';
import { RUNTIME, type References } from './references.js';
import type { Shape } from './shape.js';
import { typeParametersOf } from './type-parameters.js';

export interface EmittedMock {
  readonly code: string;
  /** The expressions that run, whose imports cannot be type-only. */
  readonly values: readonly string[];
}

export function emitMock(
  name: string,
  { exported, shape }: { exported: Exported; shape: Shape },
  references: References,
  nestedMocks: NestedMocks,
): EmittedMock {
  const { declared, passed } = typeParametersOf(exported.symbol, references);
  const target = references.toExport(exported) + passed;
  const plan = planMock(shape, {
    target,
    typeOfMember: (key) => `${target}[${key}]`,
    references,
    nest: (type, property) => nestedMocks.namesFor(type, property),
  });

  const out = new CodeWriter();
  writeDoc(out, `A mock of {@link ${references.toExport(exported)}}.`);
  const alias = `export type ${name}${declared} = ${target}`;
  if (plan.mockers.length + plan.nested.length === 0) out.line(`${alias};`);
  else out.block(`${alias} & {`, () => writeMockerTypes(out, plan), '};');
  out.gap();
  const parameters = [`manager: ${RUNTIME}.MockManager`, `data?: Partial<${target}>`];
  writeList(out, `export const ${name}: new ${declared}(`, parameters, `) => ${name}${passed} =`);
  out.indented(() => {
    const opening = `/* @__PURE__ */ ${RUNTIME}.defineMock(${quote(ownName(exported))}, {`;
    out.block(opening, () => writeSpec(out, plan), '});');
  });
  return { code: out.toString(), values: plan.mockers.flatMap(({ value }) => value ?? []) };
}
