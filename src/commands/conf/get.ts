import { Args } from '@oclif/core';
import { ConfCommand, confFlags } from './conf-command.js';

export class ConfGet extends ConfCommand {
  static override summary =
    'Print only the resolved value of a key, for scripts. Secrets are not masked.';
  static override examples = ['gs conf get db.url -p prod'];
  static override args = {
    key: Args.string({ description: 'The key.', required: true, ignoreStdin: true }),
  };
  static override flags = confFlags;

  async run(): Promise<void> {
    const { args, flags } = await this.parse(ConfGet);
    const { getValue } = await import('../../lib/tools/conf/print.js');
    this.print(`${getValue(await this.loadStore(flags), args.key)}\n`);
  }
}
