import { confirm, input, select } from '@inquirer/prompts';
import { nameFor, nameProblem, PACKAGE_MANAGERS, withDefaults } from './choices.js';
import type { Choices, Given } from './choices.js';
import { findWorkspace } from './workspace.js';

/** stdout is for results. */
const ON_STDERR = { output: process.stderr };

/** Asks for each choice that no flag has made. Returns `undefined` after Ctrl-C. */
export async function askChoices(given: Given): Promise<Choices | undefined> {
  try {
    return await ask(given);
  } catch (error) {
    if (error instanceof Error && error.name === 'ExitPromptError') return undefined;
    throw error;
  }
}

async function ask(given: Given): Promise<Choices> {
  const dir =
    given.dir ?? (await input({ message: 'Folder', default: given.name ?? 'app' }, ON_STDERR));
  const name = given.name ?? (await askName(dir));
  // Only a service has a repository, so --db postgres implies that template.
  const template = given.template ?? (given.db === 'postgres' ? 'service' : await askTemplate());
  const db = given.db ?? (template === 'service' ? await askDatabase() : 'memory');
  const deploy = given.deploy ?? (await askDeployment());
  const telemetry = given.telemetry ?? false;
  const packageManager =
    given.packageManager ?? findWorkspace(dir)?.manager ?? (await askPackageManager(given));
  const install = given.install ?? (await confirm({ message: 'Install the packages?' }, ON_STDERR));
  const git =
    given.git ??
    (!findWorkspace(dir) && (await confirm({ message: 'Create a git repository?' }, ON_STDERR)));
  return { dir, name, template, db, deploy, telemetry, packageManager, install, git, gs: given.gs };
}

function askName(dir: string): Promise<string> {
  const validate = (name: string): string | true => nameProblem(name) ?? true;
  return input({ message: 'Name', default: nameFor(dir), validate }, ON_STDERR);
}

function askTemplate(): Promise<Choices['template']> {
  const choices = [
    { value: 'service', description: 'An IDL, its server and client, a repository and tests' },
    { value: 'minimal', description: 'One HTTP route' },
    { value: 'worker', description: 'One background job' },
  ] as const;
  return select({ message: 'Template', choices }, ON_STDERR);
}

function askDatabase(): Promise<Choices['db']> {
  const choices = [
    { value: 'memory', description: 'Nothing to set up' },
    { value: 'postgres', description: 'PostgreSQL if db.url is set, otherwise in memory' },
  ] as const;
  return select({ message: 'Database', choices }, ON_STDERR);
}

function askDeployment(): Promise<Choices['deploy']> {
  const choices = [
    { value: 'none', description: 'No deployment files' },
    { value: 'docker', description: 'A Dockerfile' },
    { value: 'k8s', description: 'A Dockerfile and Kubernetes manifests' },
  ] as const;
  return select({ message: 'Deployment', choices }, ON_STDERR);
}

function askPackageManager(given: Given): Promise<Choices['packageManager']> {
  const choices = PACKAGE_MANAGERS.map((value) => ({ value }));
  const usual = withDefaults(given).packageManager;
  return select({ message: 'Package manager', choices, default: usual }, ON_STDERR);
}
