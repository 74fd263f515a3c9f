import { counted } from '../../counted.js';
import { defineError, defineWarning } from '../define.js';

type Named = { name: string };
type Reasoned = { reason: string };

/** GS1xxx: the IDL. */
export const idlMessages = {
  syntax: defineError(
    'GS1001',
    (p: { expected: string; found: string }) => `expected ${p.expected}, found ${p.found}`,
  ),
  unclosed: defineError('GS1002', (p: { what: string }) => `this ${p.what} is never closed`),
  badNumber: defineError(
    'GS1003',
    (p: { text: string } & Reasoned) => `the number ${p.text} ${p.reason}`,
  ),
  overLimit: defineError(
    'GS1004',
    (p: { what: string; limit: number }) => `${p.what} is over the limit of ${p.limit}`,
  ),
  noFiles: defineError('GS1005', (p: { path: string }) => `there is no .idl file in ${p.path}`),
  badMeta: defineError('GS1006', (p: Reasoned) => `invalid meta.json: ${p.reason}`),
  mixedPresence: defineError(
    'GS1007',
    (p: { word: string; other: string }) =>
      `the project uses both '${p.word}' and '?' (at ${p.other}), so it is unclear what a field with neither marker means`,
  ),
  unpinnedGoSpring: defineWarning(
    'GS1008',
    () =>
      'the project looks as if it was written for Go-Spring, whose tools use a different wire format',
  ),

  unknownName: defineError(
    'GS1101',
    (p: { what: string } & Named) => `unknown ${p.what} '${p.name}'`,
  ),
  duplicate: defineError(
    'GS1102',
    (p: { what: string; first: string } & Named) =>
      `duplicate ${p.what} '${p.name}'; the first is at ${p.first}`,
  ),
  reservedName: defineError(
    'GS1103',
    (p: Named) => `'${p.name}' is a reserved word, and cannot be the name of a declaration`,
  ),
  wrongKind: defineError(
    'GS1104',
    (p: { expected: string; found: string }) => `expected ${p.expected}, but ${p.found}`,
  ),
  typeArguments: defineError(
    'GS1105',
    (p: { expected: number; given: number } & Named) =>
      `'${p.name}' takes ${counted(p.expected, 'type argument')}, not ${p.given}`,
  ),
  cycle: defineError(
    'GS1106',
    (p: { what: string; chain: readonly string[] }) => `${p.what}: ${p.chain.join(' -> ')}`,
  ),
  empty: defineError('GS1107', (p: { what: string } & Named) => `${p.what} '${p.name}' is empty`),
  mixedOneof: defineError(
    'GS1108',
    (p: Named) => `oneof '${p.name}' mixes named members with type members`,
  ),
  conflict: defineError(
    'GS1109',
    (p: { first: string; second: string }) => `${p.first} cannot be combined with ${p.second}`,
  ),

  wrongValue: defineError(
    'GS1201',
    (p: { what: string; expected: string; found: string | undefined }) =>
      `${p.what} must be ${p.expected}, ${p.found ? `not ${p.found}` : 'but it has no value'}`,
  ),
  misplacedAnnotation: defineError(
    'GS1202',
    (p: { needs: string; type: string } & Named) =>
      `${p.name} applies to ${p.needs}, not to ${p.type}`,
  ),
  misspeltAnnotation: defineWarning(
    'GS1203',
    (p: Named) => `the annotation '${p.name}' is unknown, and has no effect`,
  ),
  noEffect: defineWarning(
    'GS1204',
    (p: Named & Reasoned) => `'${p.name}' has no effect here: ${p.reason}`,
  ),

  badRule: defineError('GS1301', (p: Reasoned) => `invalid rule: ${p.reason}`),
  badPattern: defineError('GS1302', (p: Reasoned) => `invalid regular expression: ${p.reason}`),

  doubtfulRule: defineWarning('GS1303', (p: Reasoned) => `this rule may be a mistake: ${p.reason}`),

  lacks: defineError('GS1401', (p: { what: string } & Named) => `${p.what} has no ${p.name}`),
  badPath: defineError('GS1402', (p: Reasoned) => `invalid path: ${p.reason}`),
  unboundParameter: defineError(
    'GS1403',
    (p: Named & Reasoned) => `the path parameter '${p.name}' ${p.reason}`,
  ),
  duplicateRoute: defineError(
    'GS1404',
    (p: { route: string; rpc: string; first: string }) =>
      `${p.route} is already the route of '${p.rpc}' at ${p.first}`,
  ),
  cannotTravel: defineError(
    'GS1405',
    (p: { what: string; place: string }) => `${p.what} cannot be sent in ${p.place}`,
  ),
  badStatus: defineError('GS1406', (p: Reasoned) => `invalid status: ${p.reason}`),
  unguarded: defineError(
    'GS1407',
    (p: { rpc: string }) =>
      `rpc '${p.rpc}' has no auth annotation, which every rpc needs once the project declares an auth scheme`,
  ),
  alikeErrors: defineError(
    'GS1408',
    (p: { rpc: string; first: string; second: string }) =>
      `a client of rpc '${p.rpc}' cannot tell the errors '${p.first}' and '${p.second}' apart`,
  ),

  badGoPackage: defineError('GS1501', (p: Named) => `'${p.name}' is not a valid Go package name`),
  badGoType: defineError(
    'GS1502',
    (p: { goType: string; type: string }) => `go.type="${p.goType}" cannot hold ${p.type}`,
  ),
  ruleBeyondGo: defineError('GS1503', (p: Reasoned) => `Go cannot run this rule: ${p.reason}`),
  checkLeftOutOfGo: defineWarning(
    'GS1504',
    (p: Reasoned) => `the Go client's Validate leaves this check out: ${p.reason}`,
  ),
};
