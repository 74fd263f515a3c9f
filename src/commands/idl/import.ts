import { Args, Flags } from '@oclif/core';
import { GsCommand } from '../gs-command.js';
import { jsonFlag } from '../json-flag.js';

export class IdlImport extends GsCommand {
  static override summary =
    'Turn an OpenAPI document into an IDL project, and report what is lost.';

  static override examples = [
    'gs idl import openapi.yaml -o idl',
    {
      description: 'Only if nothing is lost:',
      command: 'gs idl import openapi.yaml -o idl --strict',
    },
    {
      description: 'The state of each operation:',
      command: 'gs idl import swagger.json --dry-run --json',
    },
  ];

  static override args = {
    file: Args.string({
      description: 'Swagger 2.0, OpenAPI 3.0 or OpenAPI 3.1, in YAML or JSON.',
      required: true,
      ignoreStdin: true,
    }),
  };

  static override flags = {
    output: Flags.string({
      char: 'o',
      default: 'idl',
      helpValue: 'DIR',
      description: 'The folder to write to.',
    }),
    force: Flags.boolean({ description: 'Overwrite files that exist.' }),
    strict: Flags.boolean({ description: 'Write nothing, and exit 1, if anything is lost.' }),
    'dry-run': Flags.boolean({ description: 'Report, and write nothing.' }),
    json: jsonFlag,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(IdlImport);
    const { formatSummary, importProject } =
      await import('../../lib/tools/contract/import/index.js');
    const result = await this.showingSteps((onStep) =>
      importProject({ ...flags, file: args.file, isDryRun: flags['dry-run'], onStep }),
    );
    const { ok, operations, diagnostics } = result;
    this.conclude({ ok, operations, diagnostics }, flags, () => {
      this.report(diagnostics);
      this.print(formatSummary(result));
    });
  }
}
