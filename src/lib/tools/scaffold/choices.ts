import path from 'node:path';

export const TEMPLATES = ['service', 'minimal', 'worker'] as const;
export const DATABASES = ['memory', 'postgres'] as const;
export const DEPLOYMENTS = ['none', 'docker', 'k8s'] as const;
export const PACKAGE_MANAGERS = ['npm', 'pnpm', 'yarn'] as const;

export interface Choices {
  readonly dir: string;
  readonly name: string;
  readonly template: (typeof TEMPLATES)[number];
  readonly db: (typeof DATABASES)[number];
  readonly deploy: (typeof DEPLOYMENTS)[number];
  readonly telemetry: boolean;
  readonly packageManager: (typeof PACKAGE_MANAGERS)[number];
  readonly install: boolean;
  readonly git: boolean;
  /** Where the project gets `gs-toolchain`. By default, the running copy is packed into it. */
  readonly gs: string | undefined;
}

/** The choices that were given as flags. */
export type Given = { readonly [Key in keyof Choices]: Choices[Key] | undefined };

const MAX_NAME = 63;

/** The name must be valid for an npm package, a Docker image and a Kubernetes service. */
export function nameProblem(name: string): string | undefined {
  if (name === 'gs' || name === 'gs-toolchain') return 'it is the name of the toolchain';
  if (name.length <= MAX_NAME && /^[a-z]([a-z0-9-]*[a-z0-9])?$/.test(name)) return undefined;
  return `use up to ${MAX_NAME} lower-case letters, digits and dashes, with a letter first and no dash last`;
}

export function nameFor(dir: string): string {
  const plain = path.basename(path.resolve(dir)).normalize('NFD').replace(/\p{M}/gu, '');
  const name = (plain.toLowerCase().match(/[a-z0-9]+/g) ?? []).join('-');
  return [name, `app-${name}`].find((each) => !nameProblem(each)) ?? 'app';
}

export function withDefaults(given: Given): Choices {
  const dir = given.dir ?? '.';
  const launcher = process.env.npm_config_user_agent?.split('/')[0];
  return {
    dir,
    name: given.name ?? nameFor(dir),
    template: given.template ?? 'service',
    db: given.db ?? 'memory',
    deploy: given.deploy ?? 'none',
    telemetry: given.telemetry ?? false,
    packageManager:
      given.packageManager ?? PACKAGE_MANAGERS.find((name) => name === launcher) ?? 'npm',
    install: given.install ?? true,
    git: given.git ?? true,
    gs: given.gs,
  };
}
