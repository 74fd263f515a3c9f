import { Flags } from '@oclif/core';
import { GsCommand } from './gs-command.js';
import { jsonFlag } from './json-flag.js';

export class Wire extends GsCommand {
  static override summary =
    "Add missing arguments to provide() calls, based on the constructors' parameter types.";
  static override examples = ['gs wire', 'gs wire --check'];

  static override flags = {
    check: Flags.boolean({
      description: 'Write nothing. Exit with code 1 if an argument is missing.',
    }),
    json: jsonFlag,
  };

  async run(): Promise<void> {
    const { flags } = await this.parse(Wire);
    const { enterProject, requireApp } = await import('../lib/tools/project/project-file.js');
    const { wireProject } = await import('../lib/tools/autowire/wire.js');
    const project = enterProject();
    requireApp(project);
    const { filled, diagnostics } = wireProject(project, flags.check);
    const ok = diagnostics.length === 0;
    this.conclude({ ok, filled, diagnostics }, flags, () => {
      for (const { path, type, args } of filled) {
        this.print(`${path}: ${type} gets ${args.join(', ')}\n`);
      }
      if (ok && filled.length === 0) this.print('Every provide() call has all its arguments.\n');
      this.report(diagnostics);
    });
  }
}
