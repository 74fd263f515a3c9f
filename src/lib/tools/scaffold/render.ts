// A project is made of layers from templates/project, later over earlier. A leading `_`, which keeps
// a file from our own tools, is dropped. `NAME.more` is added to `NAME`, and package.json is merged.
import fs from 'node:fs';
import path from 'node:path';
import { globSync } from 'tinyglobby';
import { compareText } from '../../base/compare-text.js';
import { packageRoot } from '../../base/package-root.js';
import { normalizeLineEnds } from '../../base/source-file.js';
import type { Choices } from './choices.js';
import type { PackageManager } from './package-managers.js';

const VARIABLE = /__([A-Z_]+?)__/g;
const MANIFEST = 'package.json';

type Table = Record<string, string>;
type Manifest = Partial<
  Record<'scripts' | 'allowScripts' | 'dependencies' | 'devDependencies', Table>
>;

/** The new project's text files, by their paths in it. `gsSpec` is its dependency on us. */
export function renderProject(
  choices: Choices,
  commands: PackageManager,
  gsSpec: string,
): Map<string, string> {
  const variables = variablesFor(choices, commands, gsSpec);
  const files = new Map<string, string>();
  const manifests: Manifest[] = [];
  for (const layer of layersFor(choices)) {
    const folder = path.join(packageRoot, 'templates', 'project', layer);
    for (const source of globSync('**', { cwd: folder, dot: true }).sort()) {
      const text = fill(fs.readFileSync(path.join(folder, source), 'utf8'), variables);
      const name = source.replace(/^_|\.more$/g, '');
      if (name === MANIFEST) manifests.push(JSON.parse(text) as Manifest);
      else files.set(name, (source.endsWith('.more') ? (files.get(name) ?? '') : '') + text);
    }
  }
  manifests.push({ dependencies: { 'gs-toolchain': gsSpec } });
  return files.set(MANIFEST, `${JSON.stringify(manifests.reduce(merge), null, 2)}\n`);
}

function layersFor({ template, db, deploy, telemetry, packageManager }: Choices): string[] {
  return [
    'common',
    template,
    ...(db === 'postgres' ? ['postgres'] : []),
    ...(telemetry ? ['telemetry'] : []),
    ...(telemetry && db === 'postgres' ? ['telemetry-postgres'] : []),
    ...(deploy !== 'none' ? ['docker'] : []),
    ...(deploy === 'k8s' ? ['k8s'] : []),
    ...(deploy === 'k8s' && template !== 'worker' ? ['k8s-http'] : []),
    ...(packageManager !== 'npm' ? [packageManager] : []),
  ];
}

function variablesFor(
  { name, template, telemetry }: Choices,
  commands: PackageManager,
  gsSpec: string,
): Table {
  return {
    NAME: name,
    PORT: template === 'worker' ? '' : '9090',
    IMPORT_TELEMETRY: telemetry ? "import { observability } from './telemetry.js'" : '',
    USE_TELEMETRY: telemetry ? 'app.use(observability)' : '',
    // OpenTelemetry's gRPC exporter brings it, and pnpm wants a decision on each install script.
    RUNS_PROTOBUFJS_SCRIPT: telemetry ? 'false' : '',
    VENDOR: gsSpec.startsWith('file:vendor/') ? 'vendor/' : '',
    SETUP: commands.setup,
    INSTALL: commands.install,
    LOCKED_INSTALL: commands.lockedInstall,
    MANIFESTS: commands.manifests,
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
