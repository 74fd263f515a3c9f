import { Config, Errors, run, settings } from '@oclif/core';
import { commands } from './commands/index.js';
import { packageRoot } from './lib/base/package-root.js';
import { didYouMean } from './lib/base/suggest.js';

export { commands };

const USAGE_EXIT_CODE = 2;
/** Other toolchains' names for our commands. */
const FOREIGN_COMMANDS = new Map([
  ['new', 'init'],
  ['create', 'init'],
  ['generate', 'gen'],
  ['start', 'run'],
  ['dev', 'run --watch'],
  ['config', 'conf'],
]);

/** Runs the command line. A bin that stands for one subcommand names it in `subcommand`. */
export async function main(args: string[], subcommand?: string): Promise<void> {
  settings.enableAutoTranspile = false;
  process.stdout.on('error', ignoreClosedPipe);
  process.stderr.on('error', ignoreClosedPipe);

  const argv =
    subcommand && args[0] !== '--version' ? [subcommand, ...args] : withUsualAliases(args);
  try {
    const config = await Config.load({ root: packageRoot, userPlugins: false, devPlugins: false });
    await run(argv, config);
  } catch (error) {
    if (error instanceof Errors.ExitError) process.exitCode = error.oclif.exit;
    else if (error instanceof Errors.CLIError) reportWrongUsage(error, argv);
    else throw error;
  }
}

/** Accepts `gs help conf` and `gs -v`, which people often type. */
function withUsualAliases([first, ...rest]: string[]): string[] {
  if (first === undefined) return [];
  if (first === 'help') return [...rest, '--help'];
  return [first === '-v' ? '--version' : first, ...rest];
}

function ignoreClosedPipe(error: NodeJS.ErrnoException): void {
  if (error.code !== 'EPIPE') throw error;
}

function reportWrongUsage(error: Errors.CLIError, argv: string[]): void {
  const typed = argv.join(' ');
  const names = Object.keys(commands).map((id) => id.replaceAll(':', ' '));
  const command = names.find((name) => `${typed} `.startsWith(`${name} `));
  const lines =
    command === undefined ? unknownCommand(argv, names) : wrongArguments(error, command);
  process.stderr.write(`error: ${lines.join('\n')}\n`);
  process.exitCode = USAGE_EXIT_CODE;
}

function unknownCommand(argv: string[], names: string[]): string[] {
  const isTopic = names.some((name) => name.startsWith(`${argv[0]} `));
  const typed = argv.slice(0, isTopic ? 2 : 1).join(' ');
  const meant = FOREIGN_COMMANDS.get(typed);
  const suggestion = meant ? `did you mean '${meant}'?` : didYouMean(typed, names);
  return [
    `'${typed}' is not a gs command${suggestion ? `; ${suggestion}` : ''}`,
    "See 'gs --help'.",
  ];
}

function wrongArguments(error: Errors.CLIError, command: string): string[] {
  const message = error.message.replace(/\nSee more help with --help$/, '');
  const flag = /^Nonexistent flags?: (--[\w-]+)/.exec(message)?.[1];
  const known = Object.keys(commands[command.replaceAll(' ', ':')]?.flags ?? {});
  const flags = known.map((name) => `--${name}`);
  const suggestion = flag && didYouMean(flag, flags);
  return [suggestion ? `${message}; ${suggestion}` : message, `See 'gs ${command} --help'.`];
}
