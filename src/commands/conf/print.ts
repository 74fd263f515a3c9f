import { Args, Flags } from '@oclif/core';
import { FORMAT_NAMES } from '../../lib/runtime/conf/formats/table.js';
import { jsonFormatFlag } from '../json-flag.js';
import { ConfCommand, confFlags } from './conf-command.js';

export class ConfPrint extends ConfCommand {
  static override summary =
    'Print the configuration that a service would get, with secrets masked.';
  static override examples = [
    'gs conf print -p prod --origin',
    'gs conf print db --format yaml -Ddb.pool=16',
  ];

  static override args = {
    prefix: Args.string({
      description: 'Print only this key and the keys under it.',
      ignoreStdin: true,
    }),
  };

  static override flags = {
    ...confFlags,
    format: Flags.option({
      options: FORMAT_NAMES,
      description: 'The output format. The default is properties.',
    })(),
    json: jsonFormatFlag,
    origin: Flags.boolean({ description: 'Show where each value was set.' }),
    raw: Flags.boolean({ description: 'Print placeholders without resolving them.' }),
    'show-secrets': Flags.boolean({ description: 'Do not mask secrets.' }),
    boot: Flags.boolean({
      description: "Print the boot configuration (conf/boot.*) instead of the app's.",
    }),
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(ConfPrint);
    const { printConfig } = await import('../../lib/tools/conf/print.js');
    const text = await printConfig(await this.loadStore(flags), {
      prefix: args.prefix ?? '',
      format: flags.format ?? (flags.json ? 'json' : 'properties'),
      origin: flags.origin,
      raw: flags.raw,
      showSecrets: flags['show-secrets'],
    });
    this.print(text);
  }
}
