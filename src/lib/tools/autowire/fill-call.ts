import { ts } from 'ts-morph';
import { projectMessages } from '../../base/diagnostics/catalogue/project.js';
import type { Diagnostic, Location } from '../../base/diagnostics/diagnostic.js';
import { locate } from '../ts-program/locate.js';
import type { Candidate, Candidates, Decision } from './candidates.js';
import { appendItems, type Edit } from './edits.js';
import type { Importer } from './importer.js';

export interface Filling {
  readonly type: string;
  readonly at: Location;
  /** The arguments that can be written, and the edit that does so. */
  readonly written: readonly string[];
  readonly edit: Edit | undefined;
  readonly undecided: readonly Diagnostic[];
}

interface Tools {
  readonly checker: ts.TypeChecker;
  readonly candidates: Candidates;
  readonly importer: Importer;
}

type Given = ts.ArrayLiteralExpression | ts.ObjectLiteralExpression | undefined;

/** Works out the missing arguments of one `provide`. Arguments that are computed are left alone. */
export function fillCall(call: ts.CallExpression, tools: Tools): Filling | undefined {
  const { checker, candidates, importer } = tools;
  const [type, given] = call.arguments;
  if (!type || !isLiteral(given)) return undefined;
  const at = locate(type);
  const written: string[] = [];
  const undecided: Diagnostic[] = [];
  const isByPosition = given && ts.isObjectLiteralExpression(given);

  const signature = checker.getTypeAtLocation(type).getConstructSignatures().at(-1);
  for (const [position, parameter] of missingParameters(checker, signature, given)) {
    const decision = decideInOrder(
      candidates.decide(checker.getTypeOfSymbol(parameter), call),
      call,
    );
    // A list has no room for what follows a gap. That is filled by the next run.
    const mustWait = undecided.length > 0 && !isByPosition;
    if ('symbol' in decision && mustWait) continue;
    const name = 'symbol' in decision ? importer.nameOf(decision, call) : undefined;
    if (name !== undefined) {
      written.push(isByPosition ? `${position}: ${name}` : name);
      continue;
    }
    const why =
      'reason' in decision ? decision : { reason: 'its token is shadowed by another name here' };
    const owner = `parameter ${position + 1} '${parameter.name}' of ${type.getText()}`;
    undecided.push(projectMessages.undecidedParameter({ parameter: owner, ...why, at }));
  }
  const edit = written.length > 0 ? editFor(type, given, written) : undefined;
  return { type: type.getText(), at, written, edit, undecided };
}

/** A factory's parameters take their types from its arguments, so none is filled in, only named. */
export function checkFactory(call: ts.CallExpression, checker: ts.TypeChecker): Diagnostic[] {
  const [token, fn, given] = call.arguments;
  if (!token || !fn || !isLiteral(given)) return [];
  // Of overloads, one that takes the arguments is enough.
  const lacks = checker
    .getTypeAtLocation(fn)
    .getCallSignatures()
    .map((signature) => missingParameters(checker, signature, given));
  const missing = lacks.every((each) => each.length > 0) ? (lacks[0] ?? []) : [];
  return missing.map(([position, { name }]) =>
    projectMessages.undecidedParameter({
      parameter: `parameter ${position + 1} '${name}' of the factory for ${token.getText()}`,
      reason: 'no argument is passed for it',
      hint: "add one to the factory's argument list",
      at: locate(fn),
    }),
  );
}

function isLiteral(given: ts.Expression | undefined): given is Given {
  if (!given) return true;
  if (ts.isArrayLiteralExpression(given)) return !given.elements.some(ts.isSpreadElement);
  return ts.isObjectLiteralExpression(given) && given.properties.every(ts.isPropertyAssignment);
}

function missingParameters(
  checker: ts.TypeChecker,
  signature: ts.Signature | undefined,
  given: Given,
): [number, ts.Symbol][] {
  return [...(signature?.parameters ?? []).entries()].filter(([position, { valueDeclaration }]) => {
    if (!valueDeclaration || !ts.isParameter(valueDeclaration)) return false;
    if (valueDeclaration.dotDotDotToken || checker.isOptionalParameter(valueDeclaration)) {
      return false;
    }
    if (!given) return true;
    if (ts.isArrayLiteralExpression(given)) return position >= given.elements.length;
    return !given.properties.some(
      ({ name }) => name && parseInt(name.getText().replace(/['"]/g, '')) === position,
    );
  });
}

/** Naming what the same file declares further down would throw when the module runs. */
function decideInOrder(decision: Decision, call: ts.CallExpression): Decision {
  if (!('symbol' in decision) || !isDeclaredLater(decision, call)) return decision;
  return { reason: `${decision.symbol.name} is declared below this call`, hint: 'move it up' };
}

function isDeclaredLater(
  { symbol: { valueDeclaration } }: Candidate,
  call: ts.CallExpression,
): boolean {
  if (valueDeclaration?.getSourceFile() !== call.getSourceFile()) return false;
  return valueDeclaration.pos > call.pos && !ts.findAncestor(call, ts.isFunctionLike);
}

function editFor(type: ts.Expression, given: Given, written: readonly string[]): Edit {
  if (!given) return { start: type.end, text: `, [${written.join(', ')}]` };
  return appendItems(
    ts.isArrayLiteralExpression(given) ? given.elements : given.properties,
    written,
  );
}
