import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { create } from 'tar';
import { globSync } from 'tinyglobby';
import { packageRoot } from '../../base/package-root.js';

/** Where a new project gets `gs-toolchain` from. */
export interface ToolchainSource {
  readonly spec: string;
  /** The files to put into the project, by their paths there. */
  readonly vendored?: readonly { readonly name: string; readonly content: Uint8Array }[];
  readonly isUnpacked?: boolean;
}

/** Compilers, linters and test runners all skip a folder called node_modules. */
const UNPACKED_FOLDER = 'vendor/node_modules/gs-toolchain';

/** What npm packs whether or not `files` lists it. */
const ALWAYS_PACKED = ['package.json', 'README.md', 'LICENSE'];

/** `canTakeTarball` is false in a Yarn 1 workspace, where a tarball is found only from the root. */
export async function toolchainSource(
  given: string | undefined,
  dir: string,
  canTakeTarball = true,
): Promise<ToolchainSource> {
  if (given === undefined) return canTakeTarball ? packThisCopy() : unpackedCopy();
  const spec = given.replace(/^gs-toolchain@/, '');
  const local = spec.replace(/^file:/, '');
  const isPath = spec !== local || /^[./\\]|^[a-z]:[/\\]|^[^:]*\.tgz$/i.test(spec);
  if (!isPath) return { spec };
  // The path was typed from the current folder, and is read from the project's.
  const fromProject = path.isAbsolute(local) ? local : path.relative(dir, local);
  return { spec: `file:${fromProject.split(path.sep).join('/')}` };
}

/** The files that `npm pack` would take. It cannot be used, since it runs the build and an installed copy has no sources. */
function thisCopy(): { stem: string; files: Map<string, Uint8Array> } {
  const text = fs.readFileSync(path.join(packageRoot, 'package.json'), 'utf8');
  const manifest = JSON.parse(text) as { name: string; version: string; files: string[] };
  const names = globSync([...ALWAYS_PACKED, ...manifest.files], { cwd: packageRoot, dot: true });
  const files = new Map<string, Uint8Array>(
    names.sort().map((name) => [name, fs.readFileSync(path.join(packageRoot, name))]),
  );
  // Installers warn about a `prepare` script, and a built copy does not need it.
  const built = JSON.stringify({ ...manifest, scripts: undefined }, null, 2);
  files.set('package.json', Buffer.from(`${built}\n`));
  return { stem: `${manifest.name}-${manifest.version}`, files };
}

function unpackedCopy(): ToolchainSource {
  const vendored = [...thisCopy().files].map(([name, content]) => ({
    name: `${UNPACKED_FOLDER}/${name}`,
    content,
  }));
  return { spec: `file:${UNPACKED_FOLDER}`, vendored, isUnpacked: true };
}

async function packThisCopy(): Promise<ToolchainSource> {
  const { stem, files } = thisCopy();
  const staging = fs.mkdtempSync(path.join(os.tmpdir(), 'gs-pack-'));
  try {
    for (const [name, content] of files) {
      const file = path.join(staging, name);
      fs.mkdirSync(path.dirname(file), { recursive: true });
      fs.writeFileSync(file, content, { mode: name.startsWith('bin/') ? 0o755 : 0o644 });
    }
    const options = { cwd: staging, prefix: 'package', gzip: true, portable: true, noMtime: true };
    const content = await create(options, [...files.keys()]).concat();
    // Yarn 1 caches a tarball by its path, and would install an earlier build with the same name.
    const digest = createHash('sha256').update(content).digest('hex').slice(0, 8);
    const name = `vendor/${stem}-${digest}.tgz`;
    return { spec: `file:${name}`, vendored: [{ name, content }] };
  } finally {
    fs.rmSync(staging, { recursive: true, force: true });
  }
}
