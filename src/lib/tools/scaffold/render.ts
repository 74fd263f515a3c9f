// A project is made of layers from templates/project, and a later layer's file replaces an earlier one's.
// `NAME.more` is appended to `NAME` instead, and package.json is merged. A leading `_` hides a template
// from this repository's own tools, and is dropped.
import fs from 'node:fs';
import path from 'node:path';
import { globSync } from 'tinyglobby';
import { compareText } from '../../base/compare-text.js';
import { packageRoot } from '../../base/package-root.js';
import { normalizeLineEnds } from '../../base/source-file.js';
import type { Choices } from './choices.js';
import { isModernYarn, type PackageManager } from './package-managers.js';
import type { Placement } from './placement.js';
import type { ToolchainSource } from './toolchain-source.js';

const VARIABLE = /__([A-Z_]+?)__/g;
const MANIFEST = 'package.json';

type Table = Record<string, string>;
type Manifest = Partial<
  Record<'scripts' | 'allowScripts' | 'dependencies' | 'devDependencies', Table>
>;

/** What `gs init` has detected, in addition to the user's choices. */
interface Surroundings {
  readonly commands: PackageManager;
  readonly placement: Placement;
  readonly toolchain: ToolchainSource;
}

/** The new project's text files, by their paths from its folder. */
export function renderProject(choices: Choices, surroundings: Surroundings): Map<string, string> {
  const { commands, placement, toolchain } = surroundings;
  const variables = variablesFor(choices, surroundings);
  const files = new Map<string, string>();
  const manifests: Manifest[] = [];
  for (const layer of layersFor(choices, surroundings)) {
    const folder = path.join(packageRoot, 'templates', 'project', layer);
    for (const source of globSync('**', { cwd: folder, dot: true }).sort()) {
      const text = fill(fs.readFileSync(path.join(folder, source), 'utf8'), variables);
      const usual = source.replace(/^_|\.more$/g, '');
      const name = placement.moves.get(usual) ?? usual;
      if (name === MANIFEST) manifests.push(JSON.parse(text) as Manifest);
      else files.set(name, (source.endsWith('.more') ? (files.get(name) ?? '') : '') + text);
    }
  }
  manifests.push({ dependencies: { 'gs-toolchain': toolchain.spec } });
  const isPinned = commands.version !== undefined && !placement.workspace;
  const packageManager = isPinned ? `${commands.name}@${commands.version}` : undefined;
  const manifest = { ...manifests.reduce(merge), packageManager };
  return files.set(MANIFEST, `${JSON.stringify(manifest, null, 2)}\n`);
}

/** Which packages may run their install scripts, as the new project's package.json says. */
export function installScriptsOf(files: ReadonlyMap<string, string>): object {
  return (JSON.parse(files.get(MANIFEST) ?? '{}') as Manifest).allowScripts ?? {};
}

function layersFor(
  { template, db, deploy, telemetry, packageManager }: Choices,
  { commands, placement, toolchain }: Surroundings,
): string[] {
  const isAlone = !placement.workspace;
  return [
    'common',
    template,
    ...(db === 'postgres' ? ['postgres'] : []),
    ...(telemetry ? ['telemetry'] : []),
    ...(telemetry && db === 'postgres' ? ['telemetry-postgres'] : []),
    ...(deploy !== 'none' ? ['docker'] : []),
    ...(deploy === 'k8s' ? ['k8s'] : []),
    ...(deploy === 'k8s' && template !== 'worker' ? ['k8s-http'] : []),
    ...(deploy !== 'none' && !isAlone ? ['docker-workspace'] : []),
    // A workspace has the package manager's files at its root.
    ...(packageManager !== 'npm' && isAlone ? [packageManager] : []),
    // Its empty lock file tells Yarn that the project does not belong to a package above it.
    ...(isModernYarn(commands) && isAlone ? ['yarn-berry'] : []),
    ...(toolchain.isUnpacked ? ['unpacked'] : []),
  ];
}

function variablesFor(
  { name, template, telemetry }: Choices,
  { commands, placement, toolchain }: Surroundings,
): Table {
  const { workspace } = placement;
  return {
    ...placement.variables,
    NAME: name,
    PORT: template === 'worker' ? '' : '9090',
    IMPORT_TELEMETRY: telemetry ? "import { observability } from './telemetry.js'" : '',
    USE_TELEMETRY: telemetry ? 'app.use(observability)' : '',
    // OpenTelemetry's gRPC exporter brings it, and pnpm wants a decision on each install script.
    RUNS_PROTOBUFJS_SCRIPT: telemetry ? 'false' : '',
    VENDOR: toolchain.spec.startsWith('file:vendor/') && !workspace ? 'vendor/' : '',
    SETUP: commands.setup,
    INSTALL: commands.install,
    LOCKED_INSTALL: commands.lockedInstall,
    MANIFESTS: workspace ? '.' : commands.manifests,
    // setup-node would run the package manager to find its cache, before that is installed.
    ACTION_CACHE: commands.name === 'npm' ? '' : 'false',
    RUN: commands.run,
    GS: commands.gs,
  };
}

/** A line with an empty variable is left out. */
function fill(text: string, variables: Table): string {
  return normalizeLineEnds(text)
    .split('\n')
    .filter((line) => [...line.matchAll(VARIABLE)].every(([, name = '']) => variables[name] !== ''))
    .map((line) => line.replace(VARIABLE, (all, name: string) => variables[name] ?? all))
    .join('\n');
}

function merge(base: Manifest, added: Manifest): Manifest {
  const sorted = (table: Table): Table =>
    Object.fromEntries(Object.entries(table).sort(([a], [b]) => compareText(a, b)));
  return {
    ...base,
    scripts: { ...base.scripts, ...added.scripts },
    allowScripts: { ...base.allowScripts, ...added.allowScripts },
    dependencies: sorted({ ...base.dependencies, ...added.dependencies }),
    devDependencies: sorted({ ...base.devDependencies, ...added.devDependencies }),
  };
}
