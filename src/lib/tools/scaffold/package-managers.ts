import { execa } from 'execa';
import type { Choices } from './choices.js';

/** The commands that a project's files and messages spell differently for each. */
export interface PackageManager {
  /** Installs the package manager itself, where Node's image and CI lack it. */
  readonly setup: string;
  readonly install: string;
  readonly lockedInstall: string;
  /** What a locked install needs. */
  readonly manifests: string;
  readonly run: string;
  readonly gs: string;
}

const COMMANDS: Record<Choices['packageManager'], PackageManager> = {
  npm: {
    setup: '',
    install: 'npm install',
    lockedInstall: 'npm ci',
    manifests: 'package.json package-lock.json',
    run: 'npm run',
    gs: 'npx gs',
  },
  pnpm: {
    setup: 'npm install --global pnpm',
    install: 'pnpm install',
    lockedInstall: 'pnpm install --frozen-lockfile',
    manifests: 'package.json pnpm-lock.yaml pnpm-workspace.yaml',
    run: 'pnpm run',
    gs: 'pnpm exec gs',
  },
  yarn: {
    setup: '',
    install: 'yarn install',
    lockedInstall: 'yarn install --frozen-lockfile',
    manifests: 'package.json yarn.lock .yarnrc.yml',
    run: 'yarn run',
    gs: 'yarn gs',
  },
};

/** CI and the image get the version that writes the lock file here, since another may refuse it. */
export async function commandsOf(name: Choices['packageManager']): Promise<PackageManager> {
  const commands = COMMANDS[name];
  if (commands.setup === '') return commands;
  const { stdout } = await execa(name, ['--version'], { reject: false, stdin: 'ignore' });
  return /^\d[\w.-]*$/.test(stdout)
    ? { ...commands, setup: `${commands.setup}@${stdout}` }
    : commands;
}
