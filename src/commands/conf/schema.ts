import { Flags } from '@oclif/core';
import path from 'node:path';
import { GeneratorCommand, generatorFlags } from '../generator-command.js';
import { exitAfterUserCode } from '../exit-after-user-code.js';

export class ConfSchema extends GeneratorCommand {
  static override summary =
    "Describe the app's configuration keys, as a JSON Schema or a Markdown table.";
  static override examples = [
    'gs conf schema -o conf/app.schema.json',
    'gs conf schema --format markdown',
  ];
  static override flags = {
    output: Flags.string({
      char: 'o',
      helpValue: 'FILE',
      description: 'Write to this file instead of stdout.',
    }),
    format: Flags.option({
      options: ['json', 'markdown'] as const,
      description:
        'The output format. The default is json, or markdown if the output file ends in .md.',
    })(),
    check: Flags.boolean({
      description: 'Write nothing. Exit with code 1 if the output file is out of date or missing.',
      dependsOn: ['output'],
    }),
    json: generatorFlags.json,
  };

  async run(): Promise<void> {
    const { flags } = await this.parse(ConfSchema);
    const { enterProject } = await import('../../lib/tools/project/project-file.js');
    const { loadApp } = await import('../../lib/tools/project/load-app.js');
    const { describeConfig, formatFor, schemaOutput } =
      await import('../../lib/tools/project/conf-schema.js');
    const output = flags.output === undefined ? undefined : path.resolve(flags.output);
    const format = flags.format ?? formatFor(output);
    if (flags.json && format === 'markdown' && !output) {
      this.error('With --format markdown, --json needs --output.');
    }

    const project = enterProject();
    const { text, warnings } = await describeConfig(project, await loadApp(project), format);
    if (output) return this.deliver(schemaOutput(output, text, format), warnings, flags);
    this.report(warnings);
    this.print(text);
  }

  protected override finally(): Promise<void> {
    return exitAfterUserCode();
  }
}
