import { Args, Flags } from '@oclif/core';
import { layerFlags } from './conf/conf-command.js';
import { GsCommand } from './gs-command.js';

export class Run extends GsCommand {
  static override summary = 'Run an app from its TypeScript source.';
  static override description = "Whatever follows '--' is passed to the app.";
  static override examples = [
    'gs run -p dev --watch',
    'gs run src/import.ts -Ddb.pool=1 -- books.csv',
  ];

  static override args = {
    entry: Args.string({
      description: 'By default "main" of gs.json, or else src/main.ts.',
      ignoreStdin: true,
    }),
  };

  static override flags = {
    profile: layerFlags.profile,
    define: layerFlags.define,
    watch: Flags.boolean({
      description: 'Generate and restart whenever the IDL, a source or the configuration changes.',
    }),
  };

  async run(): Promise<void> {
    const end = this.argv.includes('--') ? this.argv.indexOf('--') : this.argv.length;
    const passed = this.argv.slice(end + 1);
    const { args, flags } = await this.parse(Run, this.argv.slice(0, end));
    const { runApp } = await import('../lib/tools/project/run.js');
    process.exitCode = await runApp({
      entry: args.entry,
      defines: flags.define ?? [],
      profiles: flags.profile ?? [],
      args: passed,
      watch: flags.watch,
      notify: (message) => this.logToStderr(message),
      report: (diagnostics) => this.report(diagnostics),
    });
  }
}
