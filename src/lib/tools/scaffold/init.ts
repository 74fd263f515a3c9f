import { execa } from 'execa';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { projectMessages } from '../../base/diagnostics/catalogue/project.js';
import { DiagnosticError } from '../../base/diagnostics/diagnostic.js';
import { displayPath, isFolder, isInside } from '../../base/file-system.js';
import { writeFiles } from '../../base/write-files.js';
import { generateCode } from '../project/generate.js';
import { preloadUrl } from '../project/preloads.js';
import { enterProject } from '../project/project-file.js';
import { runSchemaProcess } from '../project/schema-process.js';
import type { Choices } from './choices.js';
import { commandsOf, isModernYarn } from './package-managers.js';
import { OWN_TOOLCHAIN, placementOf } from './placement.js';
import { Progress } from './progress.js';
import { installScriptsOf, renderProject } from './render.js';
import { toolchainSource } from './toolchain-source.js';
import { checkFit, findWorkspace, lacksNodeModules, rootEdits } from './workspace.js';

/** What generating adds to the service template. */
const GENERATED = ['src/gen', 'test/mocks.ts'];
const SCHEMA = 'conf/app.schema.json';

/** Makes the project, and gives the commands to type next. `notify` is told of each step. */
export async function initProject(
  choices: Choices,
  notify: (message: string) => void,
): Promise<string[]> {
  const dir = path.resolve(choices.dir);
  const workspace = findWorkspace(dir);
  if (workspace) checkFit(workspace, choices);
  const commands = await commandsOf(choices.packageManager, workspace);
  const hasIdl = choices.template === 'service';
  const enter = dir === process.cwd() ? [] : [`cd ${shellWord(displayPath(dir))}`];

  const isYarn1Member = !!workspace && commands.name === 'yarn' && !isModernYarn(commands);
  const toolchain = await toolchainSource(choices.gs, dir, !isYarn1Member);
  const { vendored } = toolchain;
  const placement = placementOf(dir, choices, workspace);
  const rendered = renderProject(choices, { commands, placement, toolchain });
  const files = [
    ...[...rendered].map(([name, content]) => ({ name, content })),
    ...(vendored ?? []),
  ];
  refuseClashes(dir, [...files.map(({ name }) => name), SCHEMA, ...(hasIdl ? GENERATED : [])]);
  const own = files.map(({ name, content }) => ({ path: path.join(dir, name), content }));
  const edits = workspace ? rootEdits(workspace, commands, installScriptsOf(rendered)) : [];
  writeFiles([...own, ...edits]);
  notify(`Created ${choices.name} in ${dir}`);
  if (workspace) notify(`It is a member of the ${commands.name} workspace in ${workspace.root}`);
  for (const file of [...own, ...edits].filter((each) => !isInside(dir, each.path))) {
    notify(`Wrote ${displayPath(file.path)}`);
  }
  if (workspace && isModernYarn(commands) && lacksNodeModules(workspace)) {
    notify("gs does not support Plug'n'Play: set nodeLinker to node-modules in .yarnrc.yml");
  }
  if (choices.git && !workspace) await startRepository(dir, notify);

  // Code must come from the copy that the project depends on, which may be another than this one.
  const generate = vendored ? [] : [`${commands.gs} gen`];
  if (vendored) await generateIn(dir);
  const next = [`${commands.run} dev`, `${commands.run} test`];
  if (!choices.install) return [...enter, commands.install, ...generate, ...next];

  const hint = `the project is written; finish with: ${[...enter, commands.install, ...generate].join(' && ')}`;
  notify(`Running ${commands.install}`);
  const install = [commands.name, 'install', ...commands.unlockFlags];
  await runStep(commands.install, install, workspace?.root ?? dir, hint);
  followToolchain(dir, placement.toolchain);
  for (const command of generate)
    await runStep(command, [process.execPath, installedCli(dir), 'gen'], dir, hint);
  return [...enter, ...next];
}

function refuseClashes(dir: string, names: readonly string[]): void {
  const clashes = new Set(names.flatMap((name) => obstacleTo(path.join(dir, name)) ?? []));
  if (clashes.size === 0) return;
  const hint = 'nothing was written; move it away, or choose another folder';
  throw new DiagnosticError(
    [...clashes].map((file, index) =>
      projectMessages.inTheWay({
        path: displayPath(file),
        hint: index === clashes.size - 1 ? hint : undefined,
      }),
    ),
  );
}

/** The file itself if it exists, even as a broken link, or a file where one of its folders should be. */
function obstacleTo(file: string, isFolderWanted = false): string | undefined {
  const parent = path.dirname(file);
  const above = parent === file ? undefined : obstacleTo(parent, true);
  if (above !== undefined || !fs.lstatSync(file, { throwIfNoEntry: false })) return above;
  return isFolderWanted && isFolder(file) ? undefined : file;
}

async function generateIn(dir: string): Promise<void> {
  const before = process.cwd();
  process.chdir(dir);
  try {
    const project = enterProject();
    await generateCode(project, false);
    await runSchemaProcess(project, SCHEMA, {
      nodeOptions: ['--import', preloadUrl('not-installed')],
    });
  } finally {
    process.chdir(before);
  }
}

/** A folder that is in a repository already stays in that one. */
async function startRepository(cwd: string, notify: (message: string) => void): Promise<void> {
  const git = execa({ cwd, reject: false, stdin: 'ignore' });
  if (!(await git('git', ['rev-parse', '--git-dir'])).failed) return;
  const { failed, stderr, code } = await git('git', ['init', '--initial-branch=main']);
  if (failed)
    notify(`No git repository was created: ${code === 'ENOENT' ? 'git is not installed' : stderr}`);
}

/** A package manager may keep it in the project after all, if the root has another version. */
function followToolchain(dir: string, expected: string): void {
  if (expected === OWN_TOOLCHAIN || !fs.existsSync(path.join(dir, OWN_TOOLCHAIN))) return;
  const files = ['gs.json', 'README.md'].map((name) => path.join(dir, name));
  writeFiles(
    files.map((file) => ({
      path: file,
      content: fs.readFileSync(file, 'utf8').replaceAll(expected, `./${OWN_TOOLCHAIN}`),
    })),
  );
}

function installedCli(dir: string): string {
  const manifest = createRequire(path.join(dir, 'package.json')).resolve(
    'gs-toolchain/package.json',
  );
  return path.join(path.dirname(manifest), 'bin', 'gs.js');
}

/** Its output goes to stderr as it comes. An install can be silent for long, so a terminal shows progress. */
async function runStep(
  command: string,
  [file = '', ...args]: readonly string[],
  cwd: string,
  hint: string,
): Promise<void> {
  const isTerminal = process.stderr.isTTY && process.env.TERM !== 'dumb';
  const progress = isTerminal ? new Progress(process.stderr, command) : undefined;
  // eslint-disable-next-line require-yield -- execa gives it each line, and keeps what it yields
  function* print(line: unknown): Generator<never> {
    progress?.print(String(line));
  }
  const output = progress ? print : 2;
  const result = await execa(file, args, { cwd, reject: false, stdio: ['ignore', output, output] });
  progress?.end();
  if (!result.failed) return;
  const reason =
    result.code === 'ENOENT'
      ? `could not start: ${file} is not installed`
      : `failed with ${result.signal ?? `exit code ${result.exitCode}`}`;
  throw new DiagnosticError([projectMessages.stepFailed({ command, reason, hint })]);
}

function shellWord(text: string): string {
  if (/^[\w./-]+$/.test(text)) return text;
  return process.platform === 'win32' ? `"${text}"` : `'${text.replaceAll("'", "'\\''")}'`;
}
