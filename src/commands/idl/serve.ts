import { Args, Flags } from '@oclif/core';
import { counted } from '../../lib/base/counted.js';
import type { Served } from '../../lib/tools/contract/serve/index.js';
import { GsCommand } from '../gs-command.js';
import { DEFAULT_INPUT, projectsFor } from './projects.js';

export class IdlServe extends GsCommand {
  static override summary = 'Run a local mock server for an IDL, with sample data and API docs.';
  static override strict = false;

  static override examples = [
    'gs idl serve',
    {
      description: 'Use a different port and different sample data:',
      command: 'gs idl serve idl --port 4000 --seed 2',
    },
  ];

  static override args = {
    input: Args.string({
      description: `Folders of .idl files, single files, or an OpenAPI document. ${DEFAULT_INPUT}`,
      ignoreStdin: true,
    }),
  };

  static override flags = {
    port: Flags.integer({
      default: 9090,
      min: 0,
      max: 65_535,
      helpValue: 'N',
      description: 'The port to listen on. Use 0 for any free port.',
    }),
    seed: Flags.integer({
      default: 1,
      helpValue: 'N',
      description: 'The random seed for the sample data.',
    }),
  };

  async run(): Promise<void> {
    const { argv, flags } = await this.parse(IdlServe);
    const { serveIdl } = await import('../../lib/tools/contract/serve/index.js');
    await serveIdl({
      ...flags,
      projects: await projectsFor(argv as string[]),
      signal: this.interruption(),
      onStart: (served) => this.announce('Serving', served),
      onReload: (served) => this.announce('Reloaded', served),
      onBroken: (diagnostics) => {
        this.report(diagnostics);
        this.logToStderr('Still serving the last valid IDL.');
      },
      onResponse: (method, url, status) => process.stderr.write(`${status} ${method} ${url}\n`),
      onError: (error) => console.error(error),
    });
  }

  private announce(verb: string, { api, url, docsUrl, warnings }: Served): void {
    this.report(warnings);
    const rpcs = counted(api.rpcs.length, 'rpc');
    this.print(`${verb} ${api.name} (${rpcs}) at ${url} with docs at ${docsUrl}\n`);
  }
}
