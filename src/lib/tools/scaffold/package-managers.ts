import { execa } from 'execa';
import type { Choices } from './choices.js';
import type { Workspace } from './workspace.js';

/** The commands that differ between package managers, for a project's files and for messages. */
export interface PackageManager {
  readonly name: Choices['packageManager'];
  /** Missing for npm, which comes with Node, and for one that is not installed. */
  readonly version: string | undefined;
  /** Installs the package manager itself, where Node's image and CI lack it. */
  readonly setup: string;
  readonly install: string;
  /** Under CI, an install would otherwise refuse to change the lock file. */
  readonly unlockFlags: readonly string[];
  readonly lockedInstall: string;
  /** The files that a locked install needs. */
  readonly manifests: string;
  readonly run: string;
  readonly gs: string;
}

const COMMANDS: Record<Choices['packageManager'], Omit<PackageManager, 'name' | 'version'>> = {
  npm: {
    setup: '',
    install: 'npm install',
    unlockFlags: [],
    lockedInstall: 'npm ci',
    manifests: 'package.json package-lock.json',
    run: 'npm run',
    gs: 'npx gs',
  },
  pnpm: {
    setup: 'npm install --global pnpm',
    install: 'pnpm install',
    unlockFlags: ['--no-frozen-lockfile'],
    lockedInstall: 'pnpm install --frozen-lockfile',
    manifests: 'package.json pnpm-lock.yaml pnpm-workspace.yaml',
    run: 'pnpm run',
    gs: 'pnpm exec gs',
  },
  yarn: {
    setup: '',
    install: 'yarn install',
    unlockFlags: [],
    lockedInstall: 'yarn install --frozen-lockfile',
    manifests: 'package.json yarn.lock .yarnrc.yml',
    run: 'yarn run',
    gs: 'yarn gs',
  },
};

/** From version 2 on, Yarn is installed by Corepack, which reads `packageManager` in package.json. */
const MODERN_YARN = {
  setup: 'corepack enable',
  unlockFlags: ['--no-immutable'],
  lockedInstall: 'yarn install --immutable',
};

export function isModernYarn({ name, version }: PackageManager): boolean {
  return name === 'yarn' && parseInt(version ?? '') > 1;
}

/** CI and the image get the version that writes the lock file here, since another may reject that file. */
export async function commandsOf(
  name: Choices['packageManager'],
  workspace: Workspace | undefined,
): Promise<PackageManager> {
  if (name === 'npm') return { ...COMMANDS.npm, name, version: undefined };
  const version = workspace?.managerVersion ?? (await versionOf(name, workspace?.root ?? '.'));
  const commands = { ...COMMANDS[name], name, version };
  if (isModernYarn(commands)) return { ...commands, ...MODERN_YARN };
  return name === 'pnpm' && version
    ? { ...commands, setup: `${commands.setup}@${version}` }
    : commands;
}

async function versionOf(name: string, cwd: string): Promise<string | undefined> {
  const { stdout } = await execa(name, ['--version'], { cwd, reject: false, stdin: 'ignore' });
  return /^\d[\w.-]*$/.test(stdout) ? stdout : undefined;
}
