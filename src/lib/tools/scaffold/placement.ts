// The paths in a new project's files, which depend on whether it is alone, in a repository or in a workspace.
import path from 'node:path';
import type { Choices } from './choices.js';
import { posixPath, repositoryOf, type Workspace } from './workspace.js';

const WORKFLOW = '.github/workflows/ci.yml';
export const OWN_TOOLCHAIN = 'node_modules/gs-toolchain';

export interface Placement {
  readonly workspace: Workspace | undefined;
  /** Where the installed `gs-toolchain` is expected, from the project. */
  readonly toolchain: string;
  readonly variables: Readonly<Record<string, string>>;
  /** New paths for the files that do not go where the templates have them. */
  readonly moves: ReadonlyMap<string, string>;
}

export function placementOf(
  dir: string,
  { name, packageManager }: Choices,
  workspace: Workspace | undefined,
): Placement {
  // GitHub reads workflows only at the top of a repository.
  const top = repositoryOf(dir) ?? workspace?.root ?? dir;
  const isNested = top !== dir;
  const isHoisted = workspace && packageManager !== 'pnpm';
  const toolchain = isHoisted
    ? posixPath(dir, path.join(workspace.root, OWN_TOOLCHAIN))
    : OWN_TOOLCHAIN;
  const inImage = path.posix.join('/app', workspace?.member ?? '');

  const moves = new Map<string, string>();
  if (isNested) moves.set(WORKFLOW, `${posixPath(dir, top)}/.github/workflows/${name}.yml`);
  // The image is built from the root, whose own .dockerignore may be for another image.
  if (workspace) moves.set('.dockerignore', 'Dockerfile.dockerignore');

  const variables = {
    TOOLCHAIN: toolchain,
    SCHEMA: `${isHoisted ? '' : './'}${toolchain}/gs.schema.json`,
    WORKFLOW: isNested ? JSON.stringify(name) : 'CI',
    PROJECT_FOLDER: isNested ? JSON.stringify(posixPath(top, dir)) : '',
    INSTALL_FOLDER: workspace ? JSON.stringify(posixPath(top, workspace.root)) : '',
    MEMBER: workspace?.member ?? '',
    LATER_SOURCES: workspace ? '' : '.',
    DOCKER_CONTEXT: workspace ? `-f Dockerfile ${posixPath(dir, workspace.root)}` : '.',
    COPY_DIST: copyArguments(`${inImage}/dist/`, 'dist/'),
    COPY_CONF: copyArguments(`${inImage}/conf/`, 'conf/'),
  };
  return { workspace, toolchain, variables, moves };
}

function copyArguments(from: string, to: string): string {
  return /\s/.test(from) ? JSON.stringify([from, to]) : `${from} ${to}`;
}
