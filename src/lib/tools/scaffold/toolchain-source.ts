import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { create } from 'tar';
import { globSync } from 'tinyglobby';
import { packageRoot } from '../../base/package-root.js';

/** Where a new project gets `gs-toolchain` from. */
export interface ToolchainSource {
  readonly spec: string;
  /** A file to put into the project, by its path there. */
  readonly vendored?: { readonly name: string; readonly content: Uint8Array };
}

/** What npm packs whether or not `files` lists it. */
const ALWAYS_PACKED = ['package.json', 'README.md', 'LICENSE'];

export async function toolchainSource(
  given: string | undefined,
  dir: string,
): Promise<ToolchainSource> {
  if (given === undefined) return packThisCopy();
  const spec = given.replace(/^gs-toolchain@/, '');
  const local = spec.replace(/^file:/, '');
  const isPath = spec !== local || /^[./\\]|^[a-z]:[/\\]|^[^:]*\.tgz$/i.test(spec);
  if (!isPath) return { spec };
  // The path was typed from the current folder, and is read from the project's.
  const fromProject = path.isAbsolute(local) ? local : path.relative(dir, local);
  return { spec: `file:${fromProject.split(path.sep).join('/')}` };
}

/** Not `npm pack`, which would run our build, though an installed copy has no sources. */
async function packThisCopy(): Promise<ToolchainSource> {
  const text = fs.readFileSync(path.join(packageRoot, 'package.json'), 'utf8');
  const manifest = JSON.parse(text) as { name: string; version: string; files: string[] };
  const entries = globSync([...ALWAYS_PACKED, ...manifest.files], {
    cwd: packageRoot,
    dot: true,
  }).sort();
  const staging = fs.mkdtempSync(path.join(os.tmpdir(), 'gs-pack-'));
  try {
    for (const entry of entries) {
      fs.cpSync(path.join(packageRoot, entry), path.join(staging, entry), { dereference: true });
    }
    // Installers warn of a package with a `prepare` script, which a built copy has no use for.
    const built = JSON.stringify({ ...manifest, scripts: undefined }, null, 2);
    fs.writeFileSync(path.join(staging, 'package.json'), `${built}\n`);
    const options = { cwd: staging, prefix: 'package', gzip: true, portable: true, noMtime: true };
    const name = `vendor/${manifest.name}-${manifest.version}.tgz`;
    return {
      spec: `file:${name}`,
      vendored: { name, content: await create(options, entries).concat() },
    };
  } finally {
    fs.rmSync(staging, { recursive: true, force: true });
  }
}
