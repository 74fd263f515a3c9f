import { commands } from '../../dist/cli.js';

const INTRO = `# Commands

This page is generated from the commands, and has the same text as \`gs COMMAND --help\`.
[The command line](cli.md) describes exit codes, output and what else all commands share.`;

const row = (name, description = '') =>
  `| \`${name}\` | ${description} |`.replace(/(?<=\S)\|(?=\S)/g, '\\|');

function flagRow([name, flag]) {
  const spellings = [
    flag.allowNo ? `--[no-]${name}` : `--${name}`,
    ...(flag.aliases ?? []).map((alias) => `--${alias}`),
    ...(flag.char ? [`-${flag.char}`] : []),
  ];
  const value =
    flag.type === 'option' ? ` ${flag.options?.join('|') ?? flag.helpValue ?? 'VALUE'}` : '';
  const notes = [
    flag.description,
    flag.multiple && 'It may be repeated.',
    flag.type === 'option' && flag.default !== undefined && `The default is \`${flag.default}\`.`,
  ];
  return row(spellings.join(', ') + value, notes.filter(Boolean).join(' '));
}

function section([id, command]) {
  const name = `gs ${id.replaceAll(':', ' ')}`;
  const args = Object.entries(command.args ?? {}).map(
    ([key, { required, options, description }]) => {
      const word =
        (options?.join('|') ?? key.toUpperCase()) + (command.strict === false ? '...' : '');
      return row(required ? word : `[${word}]`, description);
    },
  );
  const flags = Object.entries(command.flags ?? {}).filter(([, flag]) => !flag.hidden);
  const rows = [...args, ...flags.map(flagRow)];
  const examples = command.examples.map((example) =>
    typeof example === 'string' ? example : `# ${example.description}\n${example.command}`,
  );
  return [
    `## \`${name}\``,
    [command.summary, command.description].filter(Boolean).join(' '),
    ['| Argument | Meaning |', '| --- | --- |', ...rows].join('\n'),
    ['```sh', ...examples, '```'].join('\n'),
  ].join('\n\n');
}

export function commandReference() {
  return `${[INTRO, ...Object.entries(commands).map(section)].join('\n\n')}\n`;
}
