import { Args, Flags } from '@oclif/core';
import { GeneratorCommand, generatorFlags } from './generator-command.js';

export class Mock extends GeneratorCommand {
  static override summary = 'Generate type-safe mocks for interfaces, object types and classes.';
  static override strict = false;

  static override examples = [
    'gs mock src/orders -o test/mocks.ts',
    "gs mock 'src/**/*.ts' -i Repo,Clock -o test/mocks.ts --check",
    "gs mock 'src/**/*.service.ts' --classes -o test/mocks.ts",
    'gs mock --from pino -i BaseLogger -o test/logger-mock.ts',
  ];

  static override args = {
    input: Args.string({
      description: 'Files, folders or globs. The default is the current folder.',
      ignoreStdin: true,
    }),
  };

  static override flags = {
    output: Flags.string({
      char: 'o',
      helpValue: 'FILE',
      description: 'Write to this file instead of stdout.',
    }),
    interfaces: Flags.string({
      char: 'i',
      helpValue: 'FILTER',
      description: "The types to mock: 'A,B' for only A and B, or '!A' for all except A.",
    }),
    classes: Flags.boolean({
      description: 'Also mock concrete classes. By default, only abstract classes are mocked.',
    }),
    from: Flags.string({ helpValue: 'MODULE', description: 'Mock the exports of a package.' }),
    tsconfig: Flags.string({
      helpValue: 'FILE',
      description: 'The tsconfig file to use. The default is the nearest tsconfig.json.',
    }),
    ...generatorFlags,
  };

  async run(): Promise<void> {
    const { argv, flags } = await this.parse(Mock);
    const { output: file, check, watch, json } = flags;
    if (file === undefined && (check || watch || json)) {
      this.error('--check, --watch and --json need --output.');
    }
    const inputs = argv.length > 0 || flags.from ? (argv as string[]) : ['.'];
    const options = { ...flags, inputs };
    const { generateMocks, watchedInputs } = await import('../lib/tools/mockgen/generate.js');
    const { GENERATOR } = await import('../lib/tools/mockgen/sources.js');

    const generate = (watchAlso?: (files: string[]) => void): void => {
      const { text, warnings } = generateMocks(options, watchAlso);
      if (file === undefined) {
        this.report(warnings);
        return this.print(text);
      }
      const output = { generator: GENERATOR, files: [{ path: file, content: text }] };
      this.deliver(output, warnings, flags);
    };
    if (watch) await this.watch(watchedInputs(options), generate);
    else generate();
  }
}
