import {
  diagnosticsOf,
  hasErrors,
  inReadingOrder,
  type Diagnostic,
} from '../../base/diagnostics/diagnostic.js';
import { driftDiagnostics } from '../../base/generated-files.js';
import { load } from '../../runtime/conf/load/load.js';
import type { LoadOptions } from '../../runtime/conf/load/options.js';
import { DEFAULT_PROFILE } from '../../runtime/conf/values/profiles.js';
import { checkConfig, type CheckReport } from '../conf/check.js';
import { generateAll } from './generate.js';
import { loadApp, type LoadedApp } from './load-app.js';
import { checkEntry, type ProjectFile } from './project-file.js';
import { strayGeneratedFiles } from './stray-files.js';
import { unreadKeys } from './unread-keys.js';

export interface ProjectReport extends CheckReport {
  readonly generatedFiles: number;
}

/** Checks generated code, configuration and wiring. It writes nothing and constructs nothing. */
export async function checkProject(
  project: ProjectFile,
  options: LoadOptions,
  allProfiles: boolean,
): Promise<ProjectReport> {
  const generated = await checkGenerated(project);
  let app: LoadedApp | undefined;
  let loading: readonly Diagnostic[] = [];
  try {
    app = await loadApp(project);
  } catch (error) {
    // An app cannot import what has yet to be generated, which is reported already.
    if (!generated.lacksFiles) loading = diagnosticsOf(error);
  }

  const { profiles, diagnostics } = app
    ? await checkApp(app, project, options, allProfiles)
    : await checkConfig(options, allProfiles);
  const isOwnFile = project.namesMain && project.main !== project.app;
  const entry = isOwnFile ? checkEntry(project.main, 'correct "main" in gs.json') : [];
  return {
    profiles,
    generatedFiles: generated.count,
    diagnostics: [
      ...generated.diagnostics,
      ...strayGeneratedFiles(project),
      ...entry,
      ...loading,
      ...diagnostics,
    ],
  };
}

async function checkGenerated(
  project: ProjectFile,
): Promise<{ diagnostics: readonly Diagnostic[]; count: number; lacksFiles: boolean }> {
  try {
    const { files, warnings } = await generateAll(project, true);
    return {
      diagnostics: [...warnings, ...driftDiagnostics(files, 'run gs gen')],
      count: files.length,
      lacksFiles: files.some(({ path, state }) => state === 'missing' && !isMock(project, path)),
    };
  } catch (error) {
    return { diagnostics: diagnosticsOf(error), count: 0, lacksFiles: false };
  }
}

function isMock({ mock }: ProjectFile, file: string): boolean {
  return mock.some(({ output }) => output === file);
}

async function checkApp(
  app: LoadedApp,
  project: ProjectFile,
  options: LoadOptions,
  allProfiles: boolean,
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
      return inReadingOrder([...inspection.diagnostics, ...unread]);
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
