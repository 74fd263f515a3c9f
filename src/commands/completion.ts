import { Args, type Command } from '@oclif/core';
import fs from 'node:fs';
import path from 'node:path';
import { packageRoot } from '../lib/base/package-root.js';
import { GsCommand } from './gs-command.js';

export class Completion extends GsCommand {
  static override summary = 'Print a shell script for tab completion of commands and flags.';
  static override examples = [
    {
      description: 'In ~/.bashrc, or with zsh in ~/.zshrc:',
      command: 'eval "$(gs completion bash)"',
    },
    { description: 'In config.fish:', command: 'gs completion fish | source' },
  ];

  static override args = {
    shell: Args.string({
      description: 'The shell.',
      options: ['bash', 'zsh', 'fish'],
      required: true,
      ignoreStdin: true,
    }),
  };

  async run(): Promise<void> {
    // The script asks again at each Tab, with the words so far after `--`.
    const end = this.argv.indexOf('--');
    if (end !== -1) {
      const found = complete(this.config.commands, this.argv.slice(end + 1));
      return this.print(found.map((word) => `${word}\n`).join(''));
    }
    const { args } = await this.parse(Completion);
    const script = path.join(packageRoot, 'templates', 'shell', `completion.${args.shell}`);
    this.print(fs.readFileSync(script, 'utf8'));
  }
}

/** What the last of `words` could become. With nothing, the shell offers files. */
function complete(commands: readonly Command.Loadable[], words: readonly string[]): string[] {
  const before = words.slice(0, -1);
  const current = words.at(-1) ?? '';
  const command = commands.find(({ id }) =>
    id.split(':').every((word, index) => before[index] === word),
  );
  const choices = command
    ? argumentsOf(command, before.at(-1), current)
    : nextWords(commands, before);
  return [...new Set(choices)].filter((choice) => choice.startsWith(current)).sort();
}

function nextWords(commands: readonly Command.Loadable[], before: readonly string[]): string[] {
  return commands
    .map(({ id }) => id.split(':'))
    .filter((name) => before.every((word, index) => name[index] === word))
    .flatMap((name) => name[before.length] ?? []);
}

function argumentsOf(
  command: Command.Loadable,
  previous: string | undefined,
  current: string,
): readonly string[] {
  const flags = Object.values(command.flags);
  const open = flags.find(({ name, char }) => previous === `--${name}` || previous === `-${char}`);
  if (open?.type === 'option') return open.options ?? [];
  if (!current.startsWith('-')) {
    return Object.values(command.args).flatMap(({ options }): readonly string[] => options ?? []);
  }
  const names = flags.flatMap((flag) =>
    flag.type === 'boolean' && flag.allowNo ? [flag.name, `no-${flag.name}`] : flag.name,
  );
  return [...names, 'help'].map((name) => `--${name}`);
}
