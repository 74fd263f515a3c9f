import { Args, Flags } from '@oclif/core';
import { compareOutput, writeOutput } from '../lib/base/generated-files.js';
import { GeneratorCommand, generatorFlags } from './generator-command.js';

export class HttpGen extends GeneratorCommand {
  static override summary = 'Generate types, a validating server and a client from an IDL.';
  static override strict = false;

  static override examples = [
    { description: 'A server for the IDL in this folder:', command: 'gs http-gen' },
    { description: 'Both sides:', command: 'gs http-gen idl --server --client -o src/gen' },
    {
      description: 'Fail in CI if they are stale:',
      command: 'gs http-gen idl --server --client -o src/gen --check',
    },
  ];

  static override args = {
    input: Args.string({
      description: 'Folders of .idl files, or single files. The default is this folder.',
      ignoreStdin: true,
    }),
  };

  static override flags = {
    server: Flags.boolean({ description: 'Write server.ts. This is the default.' }),
    client: Flags.boolean({ description: 'Write client.ts.' }),
    output: Flags.string({
      char: 'o',
      default: '.',
      helpValue: 'DIR',
      description: 'The folder to write to.',
    }),
    language: Flags.string({ options: ['typescript'], description: 'The language to write.' }),
    ...generatorFlags,
  };

  async run(): Promise<void> {
    const { argv, flags } = await this.parse(HttpGen);
    const inputs = argv.length > 0 ? (argv as string[]) : ['.'];
    const { planHttpGen, watchedInputs } = await import('../lib/tools/codegen/http-gen.js');

    const generate = (): void => {
      const { output, warnings } = planHttpGen({ ...flags, inputs });
      const files = flags.check ? compareOutput(output) : writeOutput(output);
      this.reportFiles({ files, warnings }, flags);
    };
    if (flags.watch) await this.watch(watchedInputs(inputs), generate);
    else generate();
  }
}
