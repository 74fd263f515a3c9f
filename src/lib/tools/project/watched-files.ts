// What `gs run --watch` and `gs gen --watch` follow.
import fs from 'node:fs';
import path from 'node:path';
import { isInside } from '../../base/file-system.js';
import { hasGeneratedHeader } from '../../base/generated-files.js';
import type { WatchOptions } from '../../base/watch.js';
import { isProjectFile } from '../idl/file-names.js';
import { changedDocumentFiles } from '../importer/document-files.js';
import { foldersUpFrom } from '../ts-program/package-json.js';
import type { ProjectFile } from './project-file.js';

type Inputs = Pick<WatchOptions, 'paths' | 'ignored' | 'matches' | 'poll'>;

const SOURCE_FILE = /\.[cm]?[jt]sx?$/;
const TEST_FILE = /\.(test|spec)\.\w+$/;
const PROJECT_SETTINGS = /^(package|tsconfig.*|gs)\.json$/;

/** Other JSON and YAML may be data that the app itself writes, which would restart it for ever. */
const CONFIG_FILE = /^(\.env|(app|application|boot)(-.+)?\.(properties|ya?ml|to?ml|json))$/;
const UNWATCHED_FOLDER = /^(node_modules|dist|coverage|\.git)$/;

/** The project's folder, and any IDL that lies outside it. */
function projectFolders(project: ProjectFile): Pick<WatchOptions, 'paths' | 'ignored'> {
  const { root, http } = project;
  const outside = http.flatMap(({ idl }) => idl).filter((idl) => !isInside(root, idl));
  // The app itself saves what it pulls from a configuration centre there.
  const savedCopy = path.join(root, 'conf', 'remote');
  return {
    paths: [...new Set([root, ...outside])],
    ignored: (file) =>
      file === savedCopy || (file !== root && UNWATCHED_FOLDER.test(path.basename(file))),
  };
}

/** Whether the watch of `projectFolders` sees changes to this file. */
function isInProjectFolders(project: ProjectFile, file: string): boolean {
  const { ignored } = projectFolders(project);
  const folders = foldersUpFrom(file).filter((each) => isInside(project.root, each));
  return folders.length > 0 && !folders.some((each) => ignored?.(each));
}

export function generatorInputs(project: ProjectFile): Inputs {
  const matches = (file: string): boolean =>
    isProjectFile(file) ||
    isOwnSource(file, ['gs http-gen', 'gs mock']) ||
    (project.confSchema !== undefined && isConfigFile(file));
  return { ...projectFolders(project), matches, poll: changedDocumentFiles };
}

/**
 * What restarts the app. `configFiles` grows as the app names them, and `changedImports` lists the
 * changes to any file that it has imported.
 */
export function appInputs(
  project: ProjectFile,
  configFiles: ReadonlySet<string>,
  changedImports: () => string[],
): Inputs {
  // Code that `gs run` generates is followed by its restart already.
  const generators = project.http.length > 0 ? ['gs mock', 'gs http-gen'] : ['gs mock'];
  const matches = (file: string): boolean =>
    configFiles.has(file) ||
    isConfigFile(file) ||
    isProjectFile(file) ||
    isOwnSource(file, generators);
  const isFollowed = (file: string): boolean =>
    (isInProjectFolders(project, file) && matches(file)) ||
    project.http.some(
      ({ output }) => path.dirname(file) === output && isGenerated(file, ['gs http-gen']),
    );
  const poll = (): string[] => [
    ...changedImports().filter((file) => !isFollowed(file)),
    ...changedDocumentFiles(),
  ];
  return { ...projectFolders(project), matches, poll };
}

function isConfigFile(file: string): boolean {
  return CONFIG_FILE.test(path.basename(file));
}

/** Sources and project settings, but no test, and nothing that one of `generators` wrote. */
function isOwnSource(file: string, generators: readonly string[]): boolean {
  if (PROJECT_SETTINGS.test(path.basename(file))) return true;
  return SOURCE_FILE.test(file) && !TEST_FILE.test(file) && !isGenerated(file, generators);
}

function isGenerated(file: string, generators: readonly string[]): boolean {
  try {
    const text = fs.readFileSync(file, 'utf8');
    return generators.some((generator) => hasGeneratedHeader(text, generator));
  } catch {
    // It has been removed, which is a change too.
    return false;
  }
}
