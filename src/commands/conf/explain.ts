import { Args } from '@oclif/core';
import { jsonFlag } from '../json-flag.js';
import { ConfCommand, confFlags } from './conf-command.js';

export class ConfExplain extends ConfCommand {
  static override summary =
    'Show where a key is set, which value wins, and how its placeholders resolve.';
  static override examples = ['gs conf explain db.url -p prod'];
  static override flags = { ...confFlags, json: jsonFlag };

  static override args = {
    key: Args.string({
      description: 'A key, or a prefix such as db to explain every key under it.',
      required: true,
      ignoreStdin: true,
    }),
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(ConfExplain);
    const { explainKey, formatExplanation } = await import('../../lib/tools/conf/explain.js');
    const { keys, diagnostics } = explainKey(await this.loadStore(flags), args.key);
    const ok = diagnostics.length === 0;
    this.conclude({ ok, keys, diagnostics }, flags, () => {
      this.print(keys.map(formatExplanation).join('\n'));
      this.report(diagnostics);
    });
  }
}
