import { defineError, defineWarning } from '../define.js';

type Revision = { path: string; revision: string };

/** GS17xx: `gs idl fmt`, `diff` and `serve`. */
export const idlCommandMessages = {
  unformatted: defineError('GS1701', () => 'the file is not formatted'),
  notFormattable: defineError(
    'GS1702',
    (p: { path: string }) => `${p.path} is not an IDL file, so gs idl fmt cannot format it`,
  ),
  unknownRevision: defineError(
    'GS1711',
    (p: { revision: string; reason: string }) =>
      `'${p.revision}' is neither a folder nor a git revision: ${p.reason}`,
  ),
  notInRevision: defineError(
    'GS1712',
    (p: Revision) => `there is no .idl file in ${p.path} at ${p.revision}`,
  ),
  newProject: defineWarning(
    'GS1713',
    (p: Revision) => `${p.path} is not compared, since it has no .idl file at ${p.revision}`,
  ),
  noLongerListed: defineError(
    'GS1714',
    (p: Revision) => `gs.json listed ${p.path} at ${p.revision}, but no longer lists it`,
  ),
  cannotListen: defineError(
    'GS1721',
    (p: { port: number; reason: string }) => `cannot listen on port ${p.port}: ${p.reason}`,
  ),
  validatorsPass: defineWarning(
    'GS1722',
    (p: { names: readonly string[] }) =>
      `this server does not run custom validators, so they always pass: ${p.names.join(', ')}`,
  ),
  unmetRule: defineWarning(
    'GS1723',
    (p: { field: string }) => `no sample was found that passes the rule of '${p.field}'`,
  ),
  noSample: defineWarning(
    'GS1724',
    (p: { what: string; reason: string }) => `${p.what} returns 501, because ${p.reason}`,
  ),
};
