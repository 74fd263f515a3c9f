import { Args, Flags } from '@oclif/core';
import path from 'node:path';
import { inReadingOrder } from '../../lib/base/diagnostics/diagnostic.js';
import { jsonFlag } from '../json-flag.js';
import { ConfCommand, confFlags } from './conf-command.js';

export class ConfDiff extends ConfCommand {
  static override summary =
    'Compare the configuration of two profiles, or two configuration files.';
  static override examples = [
    'gs conf diff default prod',
    'gs conf diff old.properties new.yaml --exit-code',
  ];

  static override args = {
    first: Args.string({
      description: "A profile ('default' for none), or a file.",
      required: true,
      ignoreStdin: true,
    }),
    second: Args.string({
      description: 'The profile or file to compare it with.',
      required: true,
      ignoreStdin: true,
    }),
  };

  static override flags = {
    ...confFlags,
    'exit-code': Flags.boolean({ description: 'Exit with code 1 if there are differences.' }),
    json: jsonFlag,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(ConfDiff);
    const { diffConfig, formatDifference, namesFile } =
      await import('../../lib/tools/conf/diff.js');
    if (namesFile(args.first) !== namesFile(args.second)) {
      this.error('Pass two profiles or two files, not one of each.');
    }

    const locate = (side: string): string => (namesFile(side) ? path.resolve(side) : side);
    const [first, second] = [locate(args.first), locate(args.second)];
    const { differences, warnings } = await diffConfig(await this.layers(flags), first, second);
    const diagnostics = inReadingOrder(warnings);
    const ok = !flags['exit-code'] || differences.length === 0;
    this.conclude({ ok, differences, diagnostics }, flags, () => {
      this.report(diagnostics);
      this.print(differences.map(formatDifference).join(''));
    });
  }
}
