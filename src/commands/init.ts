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
  static override summary = 'Create a new project.';
  static override description =
    'In a terminal, it prompts for the options that you did not pass as flags. Otherwise it uses the defaults.';
  static override examples = ['gs init', 'gs init notes --db postgres --deploy k8s --yes'];

  static override args = {
    dir: Args.string({
      description: 'The project folder. The default is the current folder.',
      ignoreStdin: true,
    }),
  };

  static override flags = {
    template: Flags.option({
      options: TEMPLATES,
      description: 'The kind of project. The default is service.',
    })(),
    name: Flags.string({
      helpValue: 'NAME',
      description: 'The project name. The default is the name of the folder.',
    }),
    db: Flags.option({
      options: DATABASES,
      description: 'Where the service template stores its data. The default is memory.',
    })(),
    deploy: Flags.option({
      options: DEPLOYMENTS,
      description: 'The deployment files to add. The default is none.',
    })(),
    telemetry: Flags.boolean({ description: 'Add OpenTelemetry traces and metrics.' }),
    'package-manager': Flags.option({
      options: PACKAGE_MANAGERS,
      description:
        "The default is the workspace's package manager, then the one running this command, then npm.",
    })(),
    install: Flags.boolean({
      allowNo: true,
      description: 'Install the packages. This is the default.',
    }),
    git: Flags.boolean({ allowNo: true, description: 'Run git init. This is the default.' }),
    yes: Flags.boolean({ char: 'y', description: 'Skip the prompts and use the defaults.' }),
    gs: Flags.string({
      helpValue: 'SPEC',
      description:
        'Install gs from this tarball, folder or git URL. By default, the running gs is copied to vendor/.',
    }),
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Init);
    const given: Given = { ...flags, dir: args.dir, packageManager: flags['package-manager'] };
    const problem = given.name === undefined ? undefined : nameProblem(given.name);
    if (problem) this.error(`'${given.name}' is not a valid project name: ${problem}.`);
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
