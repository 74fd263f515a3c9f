import {
  diagnosticsOf,
  hasErrors,
  inReadingOrder,
  type Diagnostic,
} from '../../base/diagnostics/diagnostic.js';
import { compareOutput, driftDiagnostics } from '../../base/generated-files.js';
import { load } from '../../runtime/conf/load/load.js';
import type { LoadOptions } from '../../runtime/conf/load/options.js';
import { DEFAULT_PROFILE } from '../../runtime/conf/values/profiles.js';
import { checkConfig, type CheckReport } from '../conf/check.js';
import type { Route } from './cached-http.js';
import { checkImports } from './check-imports.js';
import { generateCode } from './generate.js';
import { missingTelemetryPackages } from './instrumented-packages.js';
import { loadApp, type LoadedApp } from './load-app.js';
import { checkEntry, type ProjectFile } from './project-file.js';
import { servedRpcs, shadowedRpcs } from './shadowed-rpcs.js';
import { strayGeneratedFiles } from './stray-files.js';
import { unreadKeys } from './unread-keys.js';
import { unservedRoutes } from './unserved-routes.js';

export interface ProjectReport extends CheckReport {
  readonly generatedFiles: number;
}

interface Extent {
  readonly allProfiles: boolean;
  /** Whether the project's `tsc` runs too. */
  readonly types: boolean;
}

/** Checks generated code, configuration and wiring. It changes and constructs nothing. */
export async function checkProject(
  project: ProjectFile,
  options: LoadOptions,
  { allProfiles, types }: Extent,
): Promise<ProjectReport> {
  // It starts first, so that it runs beside the rest.
  const { checkTypes } = types ? await import('./check-types.js') : {};
  const typeCheck = checkTypes?.(project);
  const generated = await checkGenerated(project);
  let app: LoadedApp | undefined;
  let loading: readonly Diagnostic[] = [];
  try {
    app = await loadApp(project);
  } catch (error) {
    // An app cannot import what has yet to be generated, which is reported already.
    if (!generated.lacksFiles) loading = diagnosticsOf(error);
  }

  // What keeps the app from loading would show among the imports again.
  const imports = app && (await checkImports(project));
  const rpcs = imports ? await servedRpcs(project, imports.sources) : [];
  const { profiles, diagnostics } = app
    ? await checkApp(app, project, options, { allProfiles, rpcs })
    : await checkConfig(options, allProfiles);
  const schema = app ? await checkSchema(project, app, hasErrors(diagnostics)) : [];
  const isOwnFile = project.namesMain && project.main !== project.app;
  const entry = isOwnFile ? checkEntry(project.main, 'correct "main" in gs.json') : [];
  const found = [
    ...generated.diagnostics,
    ...schema,
    ...strayGeneratedFiles(project),
    ...entry,
    ...loading,
    ...(imports?.diagnostics ?? []),
    ...unservedRoutes(project, imports?.sources ?? []),
    ...diagnostics,
  ];
  const typeErrors = (await typeCheck) ?? [];
  if (!generated.lacksFiles) found.push(...typeErrors.filter((each) => !isKnown(each, found)));
  const generatedFiles = generated.count + (project.confSchema === undefined ? 0 : 1);
  return { profiles, generatedFiles, diagnostics: found };
}

/** The compiler sees a broken import or a missing argument too, on the same line. */
function isKnown({ location }: Diagnostic, found: readonly Diagnostic[]): boolean {
  return found.some(
    (other) =>
      other.severity === 'error' &&
      location !== undefined &&
      other.location?.path === location.path &&
      other.location.line === location.line,
  );
}

async function checkGenerated(
  project: ProjectFile,
): Promise<{ diagnostics: readonly Diagnostic[]; count: number; lacksFiles: boolean }> {
  try {
    const { files, warnings } = await generateCode(project, true);
    return {
      diagnostics: [...warnings, ...driftDiagnostics(files, 'run gs gen')],
      count: files.length,
      lacksFiles: files.some(({ path, state }) => state === 'missing' && !isMock(project, path)),
    };
  } catch (error) {
    return { diagnostics: diagnosticsOf(error), count: 0, lacksFiles: false };
  }
}

/** A broken configuration keeps the schema from being made, and is reported only once. */
async function checkSchema(
  project: ProjectFile,
  app: LoadedApp,
  isBroken: boolean,
): Promise<readonly Diagnostic[]> {
  if (project.confSchema === undefined) return [];
  const { planSchema } = await import('./conf-schema.js');
  try {
    const { output } = await planSchema(project, app, project.confSchema);
    return driftDiagnostics(compareOutput(output), 'run gs gen');
  } catch (error) {
    const diagnostics = diagnosticsOf(error);
    return isBroken ? [] : diagnostics;
  }
}

function isMock({ mock }: ProjectFile, file: string): boolean {
  return mock.some(({ output }) => output === file);
}

async function checkApp(
  app: LoadedApp,
  project: ProjectFile,
  options: LoadOptions,
  { allProfiles, rpcs }: { allProfiles: boolean; rpcs: readonly Route[] },
): Promise<CheckReport> {
  const reads = await keysReadUnderAnyProfile(app, options);
  let mayLackArguments = false;
  const report = await checkConfig(
    app.layers(options),
    allProfiles,
    async ({ store }, { profiles }) => {
      const inspection = await app.inspect({ ...options, profiles });
      mayLackArguments ||= inspection.mayLackArguments;
      const unread = reads ? unreadKeys(store, reads, project.ignoreKeys) : [];
      return inReadingOrder([
        ...inspection.diagnostics,
        ...unread,
        ...shadowedRpcs(rpcs, inspection.probes ?? []),
        ...(inspection.usesTelemetry ? missingTelemetryPackages(project.root) : []),
      ]);
    },
  );
  if (!mayLackArguments) return report;

  // Only the types tell a parameter that is optional from one that was forgotten.
  const { wireProject } = await import('../autowire/wire.js');
  return {
    ...report,
    diagnostics: [...wireProject(project, true).diagnostics, ...report.diagnostics],
  };
}

/** A key of the base file may serve one profile alone. Unknown if a profile's files are broken. */
async function keysReadUnderAnyProfile(
  app: LoadedApp,
  options: LoadOptions,
): Promise<Set<string> | undefined> {
  const reads = new Set<string>();
  try {
    const { knownProfiles } = await load(app.layers(options));
    const each = [DEFAULT_PROFILE, ...knownProfiles].map((profile) => [profile]);
    for (const profiles of [options.profiles, ...each]) {
      const inspection = await app.inspect({ ...options, profiles });
      if (inspection.reads.length === 0 && hasErrors(inspection.diagnostics)) return undefined;
      for (const key of inspection.reads) reads.add(key);
    }
  } catch (error) {
    diagnosticsOf(error);
    return undefined;
  }
  return reads;
}
