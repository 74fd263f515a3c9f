import { defineError, defineWarning } from '../define.js';

type Reasoned = { reason: string };

/** GS41xx: the commands that work on a whole project. */
export const projectMessages = {
  noEntry: defineError('GS4101', (p: { path: string }) => `there is no entry file ${p.path}`),
  badProjectFile: defineError('GS4102', (p: Reasoned) => `invalid gs.json: ${p.reason}`),
  nothingToGenerate: defineError('GS4103', (p: Reasoned) => `nothing to generate: ${p.reason}`),
  badApp: defineError('GS4104', (p: { path: string } & Reasoned) => `${p.path} ${p.reason}`),
  unreadKey: defineWarning('GS4105', (p: { owner: string }) => `${p.owner} is set but never read`),
  undecidedParameter: defineError(
    'GS4106',
    (p: { parameter: string } & Reasoned) => `cannot infer ${p.parameter}: ${p.reason}`,
  ),
  missingArguments: defineError(
    'GS4107',
    (p: { type: string; args: string }) => `${p.type} is missing the arguments ${p.args}`,
  ),
  bundleError: defineError('GS4108', (p: Reasoned) => p.reason),
  bundleWarning: defineWarning('GS4109', (p: Reasoned) => p.reason),
  unbundledWorker: defineError(
    'GS4120',
    () => "cannot find this worker's TypeScript file to bundle it",
  ),
  notBundled: defineWarning('GS4121', (p: { what: string }) => `${p.what} is not in the bundle`),
  externalPackage: defineWarning(
    'GS4122',
    (p: { name: string } & Reasoned) => `${p.name} ${p.reason}`,
  ),
  badWorkspace: defineError('GS4123', (p: Reasoned) => `cannot join the workspace: ${p.reason}`),
  inTheWay: defineError('GS4110', (p: { path: string }) => `${p.path} already exists`),
  strayOutput: defineWarning(
    'GS4112',
    (p: { path: string }) => `${p.path} is generated code, but no entry in gs.json generates it`,
  ),
  stepFailed: defineError(
    'GS4111',
    (p: { command: string } & Reasoned) => `'${p.command}' ${p.reason}`,
  ),
  brokenImport: defineError('GS4113', (p: Reasoned) => p.reason),
  typeError: defineError('GS4114', (p: Reasoned) => p.reason),
  noTypeCheck: defineError('GS4115', (p: Reasoned) => `cannot check the types: ${p.reason}`),
  unservedRoutes: defineWarning(
    'GS4117',
    (p: { name: string }) =>
      `the rpcs of ${p.name}() have no handlers, since the app never calls it`,
  ),
  missingPackages: defineError(
    'GS4116',
    (p: { names: readonly string[] }) =>
      `telemetry() needs packages that are not installed: ${p.names.join(' ')}`,
  ),
};
