import { diagnosticsOf } from '../../../base/diagnostics/diagnostic.js';
import { toPath } from '../model/keys.js';
import { EMPTY_LAYER, namesSources, profilesOf, REMOTE_KEY, type Remote } from '../remote/layer.js';
import { readRemoteOnce } from '../remote/read-once.js';
import { unknownProfiles } from '../values/profiles.js';
import { Resolver } from '../values/resolver.js';
import { misplacedSources, unsharedProfiles } from './boot-warnings.js';
import { loadBoot } from './boot.js';
import { APP_NAMES } from './file-groups.js';
import { LayerStack, withWarnings, type Loaded } from './layer-stack.js';
import type { LoadOptions } from './options.js';

const REMOTE_FOLDER_KEY = `${REMOTE_KEY}.dir`;

/** Every layer. The folders, the profiles and the values each depend on those known before them. */
export async function loadAppLayers(options: LoadOptions): Promise<Loaded> {
  const stack = new LayerStack(options, APP_NAMES);
  try {
    return await mergeAll(stack, options);
  } finally {
    options.onInputs?.(() => stack.inputFiles());
  }
}

async function mergeAll(stack: LayerStack, options: LoadOptions): Promise<Loaded> {
  stack.addLocalFiles();
  const remote = await addRemote(stack, options);
  const loaded = await stack.merge((await options.boundKeys?.(options)) ?? [], remote);

  const knownProfiles = [
    ...new Set([...loaded.knownProfiles, ...loaded.groups, ...profilesOf(remote)]),
  ].sort();
  return withWarnings({ ...loaded, knownProfiles }, [
    ...unknownProfiles(loaded.profiles, knownProfiles),
    ...misplacedSources(loaded.store, remote.boot?.store),
    ...unsharedProfiles(loaded, remote.boot),
  ]);
}

/** Adds the remote files to the stack, and reads the sources. */
async function addRemote(stack: LayerStack, options: LoadOptions): Promise<Remote> {
  const { knownRemote, cwd, readers, centres, readRemote = readRemoteOnce('save') } = options;
  const boot = knownRemote ? knownRemote.boot : await bootFor(stack, options);
  const moved =
    (await stack.setting(REMOTE_FOLDER_KEY)) ??
    (boot && new Resolver(boot.store).get(toPath(REMOTE_FOLDER_KEY))?.text);
  const hasSources = boot !== undefined && namesSources(boot.store);
  const { folder, group } = stack.folders.remote(moved, hasSources);
  stack.files.add(group);

  let layer = knownRemote?.layer ?? EMPTY_LAYER;
  if (!knownRemote && hasSources) {
    layer = await readRemote({ boot, folder, cwd, readers, centres });
  }
  stack.diagnostics.push(...(boot?.warnings ?? []), ...layer.diagnostics);
  return { boot, layer };
}

/** Most services have no boot configuration, and do not pay for a second load. */
async function bootFor(stack: LayerStack, options: LoadOptions): Promise<Loaded | undefined> {
  if (!stack.folders.hasBootFiles() && !namesSources(stack.given.alone)) return undefined;
  try {
    return await loadBoot({ ...options, files: [], usage: undefined, boundKeys: undefined });
  } catch (error) {
    stack.diagnostics.push(...diagnosticsOf(error));
    return undefined;
  }
}
