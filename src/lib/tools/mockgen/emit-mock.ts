// One mock is a type and a constructor. The type is the mocked type itself plus the `mockXxx`
// methods, so it is assignable by construction, and no member's signature is ever printed.
import { CodeWriter } from '../emit/code-writer.js';
import { NameScope } from '../emit/typescript-names.js';
import { quote, writeDoc, writeList } from '../emit/typescript-syntax.js';
import { pascalCase } from '../../base/casing.js';
import { ownName, type Exported } from './exports.js';
import { RUNTIME, type References } from './references.js';
import type { ResultTraits } from './results.js';
import { Unmockable, type Member, type Shape } from './shape.js';
import { typeParametersOf } from './type-parameters.js';

/** A `mockXxx` method: its parameters, the function type that it stubs, and what the runtime needs. */
interface MockerPlan {
  readonly wanted: string;
  readonly parameters?: string;
  readonly fn: string;
  readonly spec: readonly string[];
  readonly traits: ResultTraits | undefined;
}

type NamedPlan = MockerPlan & { readonly name: string };

export interface EmittedMock {
  readonly code: string;
  /** The expressions that run, whose imports cannot be type-only. */
  readonly values: readonly string[];
}

export function emitMock(
  name: string,
  exported: Exported,
  shape: Shape,
  references: References,
): EmittedMock {
  const { declared, passed } = typeParametersOf(exported.symbol, references);
  const target = references.toExport(exported) + passed;
  const values: string[] = [];
  const methods = shape.members.flatMap((member) => planMethod(member, target, references, values));
  const names = new NameScope(shape.members.map(({ symbol }) => symbol.name));
  const mockers = [...inClaimOrder(methods), ...planSignatures(shape, target)].map((plan) => ({
    ...plan,
    name: names.take(`mock${pascalCase(plan.wanted)}`),
  }));

  const out = new CodeWriter();
  writeDoc(out, `A mock of {@link ${references.toExport(exported)}}.`);
  writeType(out, `export type ${name}${declared} = ${target}`, mockers);
  out.gap();
  const parameters = [`manager: ${RUNTIME}.MockManager`, `data?: Partial<${target}>`];
  writeList(out, `export const ${name}: new ${declared}(`, parameters, `) => ${name}${passed} =`);
  out.indented(() => {
    const opening = `/* @__PURE__ */ ${RUNTIME}.defineMock(${quote(ownName(exported))}, {`;
    out.block(opening, () => writeMockSpec(out, mockers, shape), '});');
  });
  return { code: out.toString(), values };
}

function writeType(out: CodeWriter, alias: string, mockers: readonly NamedPlan[]): void {
  if (mockers.length === 0) return out.line(`${alias};`);
  const methods = mockers.map(({ name, parameters = '', fn, traits }) => {
    const hasZero = traits?.zero ? ', true' : '';
    return `${name}(${parameters}): ${RUNTIME}.Mocker<${fn}${hasZero}>;`;
  });
  out.block(`${alias} & {`, () => out.lines(methods), '};');
}

function writeMockSpec(out: CodeWriter, mockers: readonly NamedPlan[], { members }: Shape): void {
  out.block('mockers: {', () => mockers.forEach((mocker) => writeMemberSpec(out, mocker)), '},');
  const required = members.filter(isRequiredData).map(({ symbol }) => quote(symbol.name));
  if (required.length > 0) writeList(out, 'required: [', required, '],');
}

function isRequiredData({ traits, isOptional, symbolKey }: Member): boolean {
  return !traits && !isOptional && !symbolKey;
}

/** Where `get` and `Get` both want `mockGet`, the usual spelling gets it. */
function inClaimOrder(plans: readonly MockerPlan[]): MockerPlan[] {
  const isUsual = (plan: MockerPlan): boolean => /^[a-z][A-Za-z\d]*$/.test(plan.wanted);
  return [...plans.filter(isUsual), ...plans.filter((plan) => !isUsual(plan))];
}

function planMethod(
  member: Member,
  target: string,
  references: References,
  values: string[],
): MockerPlan[] {
  const { symbol, symbolKey, isOptional, traits } = member;
  if (!traits) return [];
  const optional = isOptional ? ['optional: true'] : [];
  if (!symbolKey) {
    const key = quote(symbol.name);
    return [
      { wanted: symbol.name, fn: `${target}[${key}]`, spec: [`key: ${key}`, ...optional], traits },
    ];
  }

  try {
    const key = references.rewrite(symbolKey);
    // An optional hook is not worth loading a whole module for.
    if (isOptional && key.startsWith('$')) return [];
    values.push(key);
    const wanted = `[${symbolKey.getText().split('.').at(-1)}]`;
    return [{ wanted, fn: `${target}[typeof ${key}]`, spec: [`key: ${key}`, ...optional], traits }];
  } catch (error) {
    if (isOptional && error instanceof Unmockable) return [];
    throw error;
  }
}

function planSignatures({ call, index, isConstructor }: Shape, target: string): MockerPlan[] {
  const plans: MockerPlan[] = [];
  if (call) plans.push({ wanted: 'call', fn: target, spec: ["kind: 'call'"], traits: call });
  if (index) {
    const fn = `${target}[string]`;
    plans.push({
      wanted: 'index',
      parameters: 'key: string',
      fn,
      spec: ["kind: 'index'"],
      traits: index,
    });
  }
  if (isConstructor) {
    const fn = `(...args: ConstructorParameters<${target}>) => InstanceType<${target}>`;
    plans.push({ wanted: 'new', fn, spec: ["kind: 'new'"], traits: undefined });
  }
  return plans;
}

function writeMemberSpec(out: CodeWriter, { name, spec, traits }: NamedPlan): void {
  const properties = [...spec];
  if (traits?.isAsync) properties.push('async: true');
  if (traits?.zero && traits.zero !== 'undefined') properties.push(`zero: () => ${traits.zero}`);
  writeList(out, `${name}: { `, properties, ' },');
}
