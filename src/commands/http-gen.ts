import { Args, Flags } from '@oclif/core';
import { LANGUAGES } from '../lib/tools/codegen/targets.js';
import { GeneratorCommand, generatorFlags } from './generator-command.js';

export class HttpGen extends GeneratorCommand {
  static override summary =
    'Generate a validating server, a client and OpenAPI from an API definition (IDL).';
  static override strict = false;

  static override examples = [
    { description: 'A server for the IDL in this folder:', command: 'gs http-gen' },
    {
      description: 'A server and a client:',
      command: 'gs http-gen idl --server --client -o src/gen',
    },
    {
      description: 'A client from OpenAPI:',
      command: 'gs http-gen openapi.yaml --client -o src/gen',
    },
    {
      description: 'A Go package:',
      command: 'gs http-gen idl --server --go_package books -o books',
    },
    {
      description: 'Fail in CI if the generated files are out of date:',
      command: 'gs http-gen idl --server --client -o src/gen --check',
    },
  ];

  static override args = {
    input: Args.string({
      description:
        'Folders of .idl files, single files, or an OpenAPI document. The default is the current folder.',
      ignoreStdin: true,
    }),
  };

  static override flags = {
    server: Flags.boolean({ description: 'Write the server. This is the default.' }),
    client: Flags.boolean({ description: 'Write the client.' }),
    openapi: Flags.boolean({
      aliases: ['swagger'],
      description: 'Write openapi.json.',
    }),
    output: Flags.string({
      char: 'o',
      default: '.',
      helpValue: 'DIR',
      description: 'The folder to write to.',
    }),
    language: Flags.option({
      options: LANGUAGES,
      description:
        'The language to generate. The default is typescript, or go if --go_package is given.',
    })(),
    go_package: Flags.string({
      aliases: ['package'],
      helpValue: 'NAME',
      description: 'The name of the Go package (also --package). The default is proto.',
    }),
    ...generatorFlags,
  };

  async run(): Promise<void> {
    const { argv, flags } = await this.parse(HttpGen);
    const goPackage = flags.go_package;
    if (goPackage !== undefined && flags.language === 'typescript') {
      this.error('--go_package cannot be used with --language typescript', { exit: 2 });
    }
    const inputs = argv.length > 0 ? (argv as string[]) : ['.'];
    const { planHttpGen, watchedInputs } = await import('../lib/tools/codegen/http-gen.js');

    const generate = async (): Promise<void> => {
      const { output, warnings } = await this.showingSteps((onStep) =>
        planHttpGen({ ...flags, inputs, goPackage, onStep }),
      );
      this.deliver(output, warnings, flags);
    };
    if (flags.watch) await this.watch(watchedInputs(inputs), generate);
    else await generate();
  }
}
