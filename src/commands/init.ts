import { Args, Flags } from '@oclif/core';
import {
  DATABASES,
  DEPLOYMENTS,
  nameProblem,
  PACKAGE_MANAGERS,
  TEMPLATES,
  withDefaults,
  type Given,
} from '../lib/tools/scaffold/choices.js';
import { GsCommand } from './gs-command.js';

const INTERRUPTED = 130;

export class Init extends GsCommand {
  static override summary = 'Start a new project.';
  static override description =
    'On a terminal it asks for what no flag says. Elsewhere it takes the defaults.';
  static override examples = ['gs init', 'gs init notes --db postgres --deploy k8s --yes'];

  static override args = {
    dir: Args.string({ description: 'The folder. The default is this one.', ignoreStdin: true }),
  };

  static override flags = {
    template: Flags.option({ options: TEMPLATES, description: 'The default is service.' })(),
    name: Flags.string({ helpValue: 'NAME', description: "By default the folder's." }),
    db: Flags.option({
      options: DATABASES,
      description: "A service's storage. The default is memory.",
    })(),
    deploy: Flags.option({ options: DEPLOYMENTS, description: 'The default is none.' })(),
    telemetry: Flags.boolean({ description: 'Add OpenTelemetry traces and metrics.' }),
    'package-manager': Flags.option({
      options: PACKAGE_MANAGERS,
      description: "By default the workspace's, or the one that runs this command, or else npm.",
    })(),
    install: Flags.boolean({
      allowNo: true,
      description: 'Install the packages. This is the default.',
    }),
    git: Flags.boolean({ allowNo: true, description: 'Run git init. This is the default.' }),
    yes: Flags.boolean({ char: 'y', description: 'Ask nothing, and take the defaults.' }),
    gs: Flags.string({
      helpValue: 'SPEC',
      description:
        'Depend on this tarball, folder or git URL, and not on a copy of this gs in vendor/.',
    }),
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Init);
    const given: Given = { ...flags, dir: args.dir, packageManager: flags['package-manager'] };
    const problem = given.name === undefined ? undefined : nameProblem(given.name);
    if (problem) this.error(`'${given.name}' cannot be the name: ${problem}.`);
    if (given.db === 'postgres' && (given.template ?? 'service') !== 'service') {
      this.error('--db postgres needs --template service.');
    }

    const { findWorkspace } = await import('../lib/tools/scaffold/workspace.js');
    const canAsk = !flags.yes && process.stdin.isTTY && process.stderr.isTTY;
    const choices = canAsk
      ? await (await import('../lib/tools/scaffold/questions.js')).askChoices(given)
      : withDefaults({
          ...given,
          packageManager: given.packageManager ?? findWorkspace(given.dir ?? '.')?.manager,
        });
    if (!choices) return this.exit(INTERRUPTED);

    const { initProject } = await import('../lib/tools/scaffold/init.js');
    const next = await initProject(choices, (message) => this.logToStderr(message));
    this.print(`\nNext:\n${next.map((command) => `  ${command}\n`).join('')}`);
  }
}
