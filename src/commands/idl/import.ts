import { Args, Flags } from '@oclif/core';
import { GsCommand } from '../gs-command.js';
import { jsonFlag } from '../json-flag.js';

export class IdlImport extends GsCommand {
  static override summary =
    'Convert an OpenAPI document to an IDL project, and report what cannot be converted.';

  static override examples = [
    'gs idl import openapi.yaml -o idl',
    {
      description: 'Import only if everything can be converted:',
      command: 'gs idl import openapi.yaml -o idl --strict',
    },
    {
      description: 'Report how well each operation converts:',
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
    force: Flags.boolean({ description: 'Overwrite existing files.' }),
    strict: Flags.boolean({
      description: 'If the IDL cannot express everything, write nothing and exit with code 1.',
    }),
    'dry-run': Flags.boolean({ description: 'Print the report without writing any files.' }),
    json: jsonFlag,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(IdlImport);
    const { formatSummary, importProject, readableDiagnostics } =
      await import('../../lib/tools/contract/import/index.js');
    const result = await this.showingSteps((onStep) =>
      importProject({ ...flags, file: args.file, isDryRun: flags['dry-run'], onStep }),
    );
    const { ok, operations, diagnostics } = result;
    this.conclude({ ok, operations, diagnostics }, flags, () => {
      this.report(readableDiagnostics(result));
      this.print(formatSummary(result));
    });
  }
}
