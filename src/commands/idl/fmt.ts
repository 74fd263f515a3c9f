import { Args, Flags } from '@oclif/core';
import { hasErrors } from '../../lib/base/diagnostics/diagnostic.js';
import { GsCommand } from '../gs-command.js';
import { jsonFlag } from '../json-flag.js';
import { DEFAULT_INPUT, projectsFor } from './projects.js';

export class IdlFmt extends GsCommand {
  static override summary = 'Format IDL files in the standard style. Comments are kept.';
  static override strict = false;

  static override examples = [
    'gs idl fmt',
    { description: 'Fail in CI if a file is not formatted:', command: 'gs idl fmt idl --check' },
    { description: 'For an editor:', command: 'gs idl fmt --stdin < idl/books.idl' },
  ];

  static override args = {
    input: Args.string({
      description: `Folders of .idl files, or single files. ${DEFAULT_INPUT}`,
      ignoreStdin: true,
    }),
  };

  static override flags = {
    check: Flags.boolean({
      description: 'Write nothing. Exit with code 1 if a file is not formatted.',
    }),
    stdin: Flags.boolean({
      description: 'Read from stdin, and write the formatted text to stdout.',
      exclusive: ['check', 'json'],
    }),
    json: jsonFlag,
  };

  async run(): Promise<void> {
    const { argv, flags } = await this.parse(IdlFmt);
    if (flags.stdin && argv.length > 0) this.error('--stdin cannot be used with file arguments.');
    const { formatBytes, formatFiles } = await import('../../lib/tools/contract/format/index.js');
    if (flags.stdin) {
      const { buffer } = await import('node:stream/consumers');
      return this.print(formatBytes('<stdin>', await buffer(process.stdin)));
    }

    const projects = await projectsFor(argv as string[]);
    const { files, diagnostics } = formatFiles(projects.flat(), {
      check: flags.check,
      areNamed: argv.length > 0,
    });
    const ok = !hasErrors(diagnostics);
    this.conclude({ ok, files, diagnostics }, flags, () => {
      this.report(diagnostics);
      const changed = files.filter(({ state }) => state === 'formatted');
      for (const { path } of changed) this.print(`formatted ${path}\n`);
      if (ok && changed.length === 0) this.print('Every file is formatted.\n');
    });
  }
}
