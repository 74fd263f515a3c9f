import { Args, Flags } from '@oclif/core';
import path from 'node:path';
import { FORMAT_NAMES } from '../../lib/runtime/conf/formats/table.js';
import { ConfCommand, layerFlags } from './conf-command.js';

export class ConfMerge extends ConfCommand {
  static override summary =
    'Merge configuration files of any format. Later files win, and secrets are not masked.';
  static override examples = ['gs conf merge base.yaml prod.properties -o app.toml'];
  static override strict = false;
  static override args = {
    files: Args.string({ description: 'The files.', required: true, ignoreStdin: true }),
  };

  static override flags = {
    ...layerFlags,
    output: Flags.string({
      char: 'o',
      helpValue: 'FILE',
      description: 'Write to this file instead of stdout.',
    }),
    format: Flags.option({
      options: FORMAT_NAMES,
      description: 'The output format. The default is that of the output file, or else properties.',
    })(),
    resolve: Flags.boolean({ description: 'Replace placeholders with their values.' }),
  };

  async run(): Promise<void> {
    const { raw, flags } = await this.parse(ConfMerge);
    const { mergeFiles } = await import('../../lib/tools/conf/merge.js');
    // oclif's own `argv` moves a repeated argument up to its first place.
    const named = raw.filter((token) => token.type === 'arg').map((token) => token.input);
    const files = [...named, ...(flags.file ?? [])].map((file) => path.resolve(file));
    const { text, warnings } = await mergeFiles({ ...this.loadOptions(flags), files }, flags);
    this.report(warnings);
    if (flags.output === undefined) this.print(text);
  }
}
