import { idlMessages } from '../../../../base/diagnostics/catalogue/idl.js';
import type { Location } from '../../../../base/diagnostics/diagnostic.js';
import type { Scope } from '../scope.js';
import type { Builtin, Enum, Expression, Type } from '../../model.js';
import { RuleError, type Range } from '../../syntax/rule-parser.js';
import { BOOL, hasLength, INT, typeName } from '../../types.js';
import { portablePattern } from '../../analysis/portable-pattern.js';

export const BUILTIN_NAMES =
  'len Email URL UUID regexp keysMatch contains startsWith endsWith'.split(' ');

const FORMATS: Builtin[] = ['Email', 'URL', 'UUID'];

export interface Call {
  readonly name: string;
  readonly operands: readonly Expression[];
  readonly range: Range;
}

function expectOperands(
  call: Call,
  signature: string,
  isValid: (...types: Type[]) => boolean,
): void {
  const types = call.operands.map((operand) => operand.type);
  if (types.length === isValid.length && isValid(...types)) return;
  const given = types.map(typeName).join(', ');
  throw new RuleError(`${call.name} takes ${signature}, not (${given})`, call.range);
}

function isString(type: Type): boolean {
  return type.kind === 'string';
}

function areStrings(text: Type, part: Type): boolean {
  return isString(text) && isString(part);
}

function isMapAndString(map: Type, pattern: Type): boolean {
  return map.kind === 'map' && map.key === 'string' && isString(pattern);
}

function holds(whole: Type, part: Type): boolean {
  if (whole.kind !== 'list') return areStrings(whole, part);
  const isSmallInt = (type: Type): boolean => type.kind === 'int' && !type.bigint;
  const isText = isString(whole.item) || whole.item.kind === 'stringEnum';
  return (isText && isString(part)) || (isSmallInt(whole.item) && isSmallInt(part));
}

/** The call as a built-in function, or `undefined` if its name is not one. */
export function checkBuiltin(scope: Scope, call: Call): Expression | undefined {
  const { name, operands } = call;
  const format = FORMATS.find((candidate) => candidate.toLowerCase() === name.toLowerCase());
  if (format) {
    expectOperands(call, 'a string', isString);
    return { kind: 'builtin', name: format, type: BOOL, operands };
  }
  if (name === 'len') {
    expectOperands(call, 'a string, bytes, a list or a map', hasLength);
    return { kind: 'builtin', name, type: INT, operands };
  }
  if (name === 'contains') {
    expectOperands(call, 'two strings, or a list of strings or ints and an item', holds);
    return { kind: 'builtin', name, type: BOOL, operands };
  }
  if (name === 'startsWith' || name === 'endsWith') {
    expectOperands(call, 'two strings', areStrings);
    return { kind: 'builtin', name, type: BOOL, operands };
  }

  const members = enumOfOneOf(scope, call);
  if (!members) return undefined;
  expectOperands(call, `${members.name} or an int`, (type) =>
    type.kind === 'enum' ? type.declaration === members : type.kind === 'int',
  );
  return { kind: 'oneOf', enum: members, type: BOOL, operands };
}

const ONE_OF = /^OneOf(?:<(.+)>|(.+))$/;

/** Reads `OneOfCode`, `OneOf<Code>`, and Go-Spring's `OneOfCodeAsString`. */
export function oneOfTarget(scope: Scope, callee: string): Enum | undefined {
  const [, bracketed, suffix] = ONE_OF.exec(callee) ?? [];
  const written = bracketed ?? suffix;
  if (written === undefined) return undefined;
  return scope.enums.get(written) ?? scope.enums.get(written.replace(/AsString$/, ''));
}

/** Without brackets, an unknown name is that of a custom validator. */
function enumOfOneOf(scope: Scope, { name, range }: Call): Enum | undefined {
  const found = oneOfTarget(scope, name);
  const bracketed = ONE_OF.exec(name)?.[1];
  if (found || !bracketed) return found;
  const hint = scope.suggest(bracketed, () => scope.enums.keys());
  throw new RuleError(`unknown enum '${bracketed}'`, range, hint);
}

/** `regexp(text, 'pattern')` or `keysMatch(map, 'pattern')`. `at` is where the pattern stands. */
export function checkRegexp(scope: Scope, call: Call, at: Location): Expression | undefined {
  if (call.name === 'regexp') expectOperands(call, 'a string and a pattern', areStrings);
  else expectOperands(call, 'a map with string keys and a pattern', isMapAndString);
  const [text, pattern] = call.operands;
  if (!text || pattern?.kind !== 'value' || pattern.value.kind !== 'string') {
    throw new RuleError('the pattern must be a literal or a constant', call.range);
  }
  try {
    return {
      kind: 'regexp',
      ...portablePattern(pattern.value.value),
      type: BOOL,
      operands: [text],
    };
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    const reason = error.message.replace(/^Invalid regular expression: [\s\S]*: /, '');
    return scope.report(idlMessages.badPattern({ reason, at }));
  }
}
