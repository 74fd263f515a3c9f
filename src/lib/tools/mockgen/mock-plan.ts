// What a mock has, and how that is written: as members of its type, and as the spec for the runtime.
import type { ts } from 'ts-morph';
import { pascalCase } from '../../base/casing.js';
import type { CodeWriter } from '../emit/code-writer.js';
import { NameScope } from '../emit/typescript-names.js';
import { quote, writeList } from '../emit/typescript-syntax.js';
import { RUNTIME, type References } from './references.js';
import type { ResultTraits } from './results.js';
import { Unmockable, type Member, type Shape } from './shape.js';

/** What the output calls the type and the spec of a nested mock. */
export interface NestedNames {
  readonly type: string;
  readonly spec: string;
}

interface PlanContext {
  /** The mocked type, as the output writes it. */
  readonly target: string;
  readonly typeOfMember: (key: string) => string;
  readonly references: References;
  readonly nest: (type: ts.Type, property: string) => NestedNames | undefined;
}

/** A `mockXxx` method: its parameters, the function type that it stubs, and what the runtime needs. */
interface MockerPlan {
  readonly wanted: string;
  readonly parameters?: string;
  readonly fn: string;
  readonly spec: readonly string[];
  readonly traits: ResultTraits | undefined;
  /** The expression for a key that is a symbol. */
  readonly value?: string;
}

type NamedPlan = MockerPlan & { readonly name: string };

interface NestedPlan {
  readonly key: string;
  readonly original: string;
  readonly names: NestedNames;
}

interface MockPlan {
  readonly mockers: readonly NamedPlan[];
  readonly nested: readonly NestedPlan[];
  readonly required: readonly string[];
}

export function planMock(shape: Shape, context: PlanContext): MockPlan {
  const methods = shape.members.flatMap((member) => planMethod(member, context));
  const names = new NameScope(shape.memberNames);
  const mockers = [...inClaimOrder(methods), ...planSignatures(shape, context.target)].map(
    (plan) => ({ ...plan, name: names.take(`mock${pascalCase(plan.wanted)}`) }),
  );
  const nested = shape.members.flatMap((member) => planNested(member, context));
  const required = shape.members
    .filter(isRequiredData)
    .map(({ symbol }) => quote(symbol.name))
    .filter((key) => !nested.some((plan) => plan.key === key));
  return { mockers, nested, required };
}

export function writeMockerTypes(out: CodeWriter, { mockers, nested }: MockPlan): void {
  for (const { name, parameters = '', fn, traits } of mockers) {
    const hasZero = traits?.zero ? ', true' : '';
    out.line(`${name}(${parameters}): ${RUNTIME}.Mocker<${fn}${hasZero}>;`);
  }
  // With the setter, a test can still assign a real object to the property.
  for (const { key, original, names } of nested) {
    const property = key.replace(/^'([A-Za-z_$][\w$]*)'$/, '$1');
    out.line(`get ${property}(): ${original} & ${names.type}<${original}>;`);
    out.line(`set ${property}(value: ${original});`);
  }
}

export function writeSpec(out: CodeWriter, { mockers, nested, required }: MockPlan): void {
  out.block('mockers: {', () => mockers.forEach((mocker) => writeMemberSpec(out, mocker)), '},');
  if (required.length > 0) writeList(out, 'required: [', required, '],');
  const entries = nested.map(({ key, names }) => `{ key: ${key}, spec: ${names.spec} }`);
  if (entries.length > 0) writeList(out, 'nested: [', entries, '],');
}

function planNested(member: Member, { nest, typeOfMember }: PlanContext): NestedPlan[] {
  const { symbol, type, isOptional, symbolKey } = member;
  const names = isOptional || symbolKey ? undefined : nest(type, symbol.name);
  const key = quote(symbol.name);
  return names ? [{ key, original: typeOfMember(key), names }] : [];
}

function isRequiredData({ traits, isOptional, symbolKey }: Member): boolean {
  return !traits && !isOptional && !symbolKey;
}

/** Where `get` and `Get` both want `mockGet`, the usual spelling gets it. */
function inClaimOrder(plans: readonly MockerPlan[]): MockerPlan[] {
  const isUsual = (plan: MockerPlan): boolean => /^[a-z][A-Za-z\d]*$/.test(plan.wanted);
  return [...plans.filter(isUsual), ...plans.filter((plan) => !isUsual(plan))];
}

function planMethod(member: Member, { references, typeOfMember }: PlanContext): MockerPlan[] {
  const { symbol, symbolKey, isOptional, traits } = member;
  if (!traits) return [];
  const optional = isOptional ? ['optional: true'] : [];
  if (!symbolKey) {
    const key = quote(symbol.name);
    return [
      { wanted: symbol.name, fn: typeOfMember(key), spec: [`key: ${key}`, ...optional], traits },
    ];
  }

  try {
    const key = references.rewrite(symbolKey);
    // An optional hook is not worth loading a whole module for.
    if (isOptional && key.startsWith('$')) return [];
    const wanted = `[${symbolKey.getText().split('.').at(-1)}]`;
    const spec = [`key: ${key}`, ...optional];
    return [{ wanted, fn: typeOfMember(`typeof ${key}`), spec, traits, value: key }];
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
