import { execa } from 'execa';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { displayPath, isInside } from '../../base/file-system.js';
import { writeFiles } from '../../base/write-files.js';
import { generateCode } from '../project/generate.js';
import { preloadUrl } from '../project/preloads.js';
import { enterProject } from '../project/project-file.js';
import { runSchemaProcess } from '../project/schema-process.js';
import type { Choices } from './choices.js';
import { rejectClashes } from './clashes.js';
import { commandsOf, isModernYarn } from './package-managers.js';
import { OWN_TOOLCHAIN, placementOf } from './placement.js';
import { installScriptsOf, renderProject } from './render.js';
import { runStep } from './run-step.js';
import { toolchainSource } from './toolchain-source.js';
import { lacksNodeModules, rootEdits } from './workspace-root.js';
import { checkFit, findWorkspace } from './workspace.js';

/** What the generators add to the service template. */
const GENERATED = ['src/gen', 'test/mocks.ts'];
const SCHEMA = 'conf/app.schema.json';

/** Creates the project, and returns the commands to type next. `notify` gets a message for each step. */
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
  rejectClashes(dir, [...files.map(({ name }) => name), SCHEMA, ...(hasIdl ? GENERATED : [])]);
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

  // Code must come from the copy that the project depends on, which may differ from this one.
  const generate = vendored ? [] : [`${commands.gs} gen`];
  if (vendored) await generateIn(dir);
  const next = [`${commands.run} dev`, `${commands.run} test`];
  if (!choices.install) return [...enter, commands.install, ...generate, ...next];

  const hint = `the project is written; finish with: ${[...enter, commands.install, ...generate].join(' && ')}`;
  notify(`Running ${commands.install}`);
  const install = [commands.name, 'install', ...commands.unlockFlags];
  await runStep(commands.install, install, workspace?.root ?? dir, hint);
  followToolchain(dir, placement.toolchain);
  for (const command of generate) {
    await runStep(command, [process.execPath, installedCli(dir), 'gen'], dir, hint);
  }
  return [...enter, ...next];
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

/** Does nothing if the folder is already inside a repository. */
async function startRepository(cwd: string, notify: (message: string) => void): Promise<void> {
  const git = execa({ cwd, reject: false, stdin: 'ignore' });
  if (!(await git('git', ['rev-parse', '--git-dir'])).failed) return;
  const { failed, stderr, code } = await git('git', ['init', '--initial-branch=main']);
  if (failed) {
    notify(`No git repository was created: ${code === 'ENOENT' ? 'git is not installed' : stderr}`);
  }
}

/**
 * Corrects the paths to `gs-toolchain` if it was installed in the project and not at the workspace's
 * root. That happens when the root has another version.
 */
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

function shellWord(text: string): string {
  if (/^[\w./-]+$/.test(text)) return text;
  return process.platform === 'win32' ? `"${text}"` : `'${text.replaceAll("'", "'\\''")}'`;
}
