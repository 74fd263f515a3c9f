import { defineError, defineWarning } from '../define.js';

type Keyed = { key: string };
type Reasoned = { reason: string };
type Sourced = { source: string } & Reasoned;

/** GS2xxx: configuration. Whatever is passed to these must have been masked. */
export const confMessages = {
  syntax: defineError(
    'GS2001',
    (p: { format: string } & Reasoned) => `invalid ${p.format}: ${p.reason}`,
  ),
  duplicateKey: defineError(
    'GS2002',
    (p: Keyed & { first: string }) => `duplicate key '${p.key}'; the first is at ${p.first}`,
  ),
  notAMap: defineError(
    'GS2003',
    (p: { found: string }) => `the top level must be a map of keys, not ${p.found}`,
  ),
  overLimit: defineError(
    'GS2004',
    (p: { what: string; limit: number | string }) => `${p.what} is over the limit of ${p.limit}`,
  ),
  unknownFormat: defineError(
    'GS2005',
    (p: { path: string }) => `the format of ${p.path} is unknown`,
  ),
  badArgument: defineError('GS2006', (p: { what: string } & Reasoned) => `${p.what} ${p.reason}`),
  droppedBackslash: defineWarning(
    'GS2007',
    (p: Keyed) =>
      `a backslash in '${p.key}' is not part of an escape sequence, so it is dropped, as in Java`,
  ),
  misreadText: defineWarning('GS2008', () => 'this text looks as if it is in another encoding'),
  earlierMerge: defineWarning(
    'GS2009',
    () =>
      "this file has the form that an earlier 'gs conf merge' wrote, so its placeholders are expanded even in single quotes",
  ),
  quotedPlaceholder: defineWarning(
    'GS2010',
    (p: { name: string }) =>
      `${p.name} has '\${' in single quotes, which is literal text; an earlier 'gs conf merge' wrote placeholders this way`,
  ),

  unknownProfile: defineWarning(
    'GS2101',
    (p: { name: string }) => `the profile '${p.name}' matches no file and no document`,
  ),
  ignoredSetting: defineWarning('GS2102', (p: Keyed & Reasoned) => `'${p.key}' ${p.reason}`),
  ambiguousVariable: defineError(
    'GS2103',
    (p: { name: string; keys: readonly string[] }) =>
      `${p.name} matches both '${p.keys.join("' and '")}'`,
  ),
  shapeConflict: defineWarning(
    'GS2104',
    (p: Keyed & { shape: string; other: string; place: string }) =>
      `'${p.key}' is a ${p.shape} here, but a ${p.other} in ${p.place}`,
  ),
  listGap: defineWarning('GS2105', (p: { owner: string } & Reasoned) => `${p.owner} ${p.reason}`),
  notDecrypted: defineWarning(
    'GS2106',
    (p: { owner: string }) => `${p.owner} looks encrypted, but nothing decrypts it`,
  ),
  notExpanded: defineWarning(
    'GS2107',
    (p: { name: string }) =>
      `${p.name} refers to another variable, but only variables that start with GS_ are expanded`,
  ),
  badImport: defineError(
    'GS2108',
    (p: { location: string } & Reasoned) => `cannot import ${p.location}: ${p.reason}`,
  ),
  importSkipped: defineWarning(
    'GS2109',
    (p: { location: string } & Reasoned) =>
      `continuing without the optional import ${p.location}: ${p.reason}`,
  ),
  importCycle: defineWarning(
    'GS2110',
    (p: { chain: readonly string[] }) => `imports form a cycle: ${p.chain.join(' -> ')}`,
  ),
  secretUnread: defineError(
    'GS2111',
    (p: { what: string } & Reasoned) => `cannot read the secret ${p.what}: ${p.reason}`,
  ),

  badPlaceholder: defineError(
    'GS2201',
    (p: { owner: string } & Reasoned) => `${p.owner} ${p.reason}`,
  ),
  unresolved: defineError(
    'GS2202',
    (p: { owner: string; name: string; chain: string }) =>
      `${p.owner} needs \${${p.name}}, which is not set${p.chain}`,
  ),
  placeholderCycle: defineError(
    'GS2203',
    (p: { chain: readonly string[] }) => `placeholders form a cycle: ${p.chain.join(' -> ')}`,
  ),

  missingKey: defineError(
    'GS2301',
    (p: Keyed & { note: string }) => `'${p.key}' is not set${p.note}`,
  ),
  badValue: defineError('GS2302', (p: { owner: string } & Reasoned) => `${p.owner} ${p.reason}`),

  cannotWrite: defineError(
    'GS2401',
    (p: Keyed & { format: string } & Reasoned) =>
      `${p.format} cannot represent '${p.key}': ${p.reason}`,
  ),
  writtenLoosely: defineWarning(
    'GS2402',
    (p: Keyed & { format: string } & Reasoned) => `${p.format} changes '${p.key}': ${p.reason}`,
  ),
  documentsLeftOut: defineWarning(
    'GS2403',
    (p: { kind: 'profile' | 'platform'; name: string }) =>
      `the output would omit the settings for the ${p.kind} '${p.name}'`,
  ),
  schemaIncomplete: defineWarning(
    'GS2404',
    (p: Reasoned) => `the schema may lack keys, because a group or a condition failed: ${p.reason}`,
  ),

  sourceUnread: defineError(
    'GS2501',
    (p: Sourced) => `cannot read the configuration source ${p.source}: ${p.reason}`,
  ),
  sourceSkipped: defineWarning(
    'GS2502',
    (p: Sourced) => `continuing without the optional source ${p.source}: ${p.reason}`,
  ),
  copyUsed: defineWarning(
    'GS2503',
    (p: Sourced & { savedAt: string }) =>
      `using the copy of ${p.source} that was saved at ${p.savedAt}: ${p.reason}`,
  ),
  contentRejected: defineWarning(
    'GS2504',
    (p: Sourced) =>
      `using the saved copy of ${p.source}, because its newer values were rejected:\n${p.reason}`,
  ),
  copyNotSaved: defineWarning(
    'GS2505',
    (p: Sourced) => `the copy of ${p.source} is not saved: ${p.reason}`,
  ),
  remoteFolderForbidden: defineWarning(
    'GS2506',
    (p: { path: string }) => `continuing without the files in ${p.path}: permission denied`,
  ),
};
