import { Args, Flags } from '@oclif/core';
import { layerFlags } from './conf/conf-command.js';
import { GsCommand } from './gs-command.js';

const INSPECTOR_FLAGS = ['inspect', 'inspect-brk'] as const;
const INSPECTOR_ADDRESS = '127.0.0.1:9229';

/** As in Node, the address is optional and needs its `=`, which oclif has no way to say. */
function withInspectorAddress(argument: string): string {
  const isBare = INSPECTOR_FLAGS.some((name) => argument === `--${name}`);
  return isBare ? `${argument}=${INSPECTOR_ADDRESS}` : argument;
}

export class Run extends GsCommand {
  static override summary = 'Run an app from its TypeScript source.';
  static override description = "Arguments after '--' are passed to the app.";
  static override examples = [
    'gs run -p dev --watch',
    'gs run --inspect=9230',
    'gs run src/import.ts -Ddb.pool=1 -- books.csv',
  ];

  static override args = {
    entry: Args.string({
      description: 'The file to run. The default is "main" in gs.json, or else src/main.ts.',
      ignoreStdin: true,
    }),
  };

  static override flags = {
    profile: layerFlags.profile,
    define: layerFlags.define,
    watch: Flags.boolean({
      description:
        'Regenerate code and restart whenever the IDL, the configuration or an imported file changes.',
    }),
    inspect: Flags.string({
      helpValue: '[HOST:]PORT',
      description: `Let a debugger attach to the app. The default address is ${INSPECTOR_ADDRESS}. For another, write --inspect=[HOST:]PORT.`,
      exclusive: ['inspect-brk'],
    }),
    'inspect-brk': Flags.string({
      helpValue: '[HOST:]PORT',
      description: 'Like --inspect, but wait for the debugger before starting the app.',
    }),
  };

  async run(): Promise<void> {
    const end = this.argv.includes('--') ? this.argv.indexOf('--') : this.argv.length;
    const passed = this.argv.slice(end + 1);
    const { args, flags } = await this.parse(
      Run,
      this.argv.slice(0, end).map(withInspectorAddress),
    );
    const { runApp } = await import('../lib/tools/project/run.js');
    process.exitCode = await runApp({
      entry: args.entry,
      defines: flags.define ?? [],
      profiles: flags.profile ?? [],
      args: passed,
      nodeFlags: INSPECTOR_FLAGS.flatMap((name) =>
        flags[name] === undefined ? [] : `--${name}=${flags[name]}`,
      ),
      watch: flags.watch,
      notify: (message) => this.logToStderr(message),
      report: (diagnostics) => this.report(diagnostics),
    });
  }
}
