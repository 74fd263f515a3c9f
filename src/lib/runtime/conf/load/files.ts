import { unknownProfiles } from '../values/profiles.js';
import { APP_NAMES } from './file-groups.js';
import { declaredSecrets, LayerStack, withWarnings, type Loaded } from './layer-stack.js';
import type { LoadOptions } from './options.js';

/** Only the added folders and files, and the arguments, as `gs conf merge` and `diff` need them. */
export async function loadFiles(options: LoadOptions): Promise<Loaded> {
  const stack = new LayerStack(options, APP_NAMES, 'files');
  stack.files.add(...stack.folders.added(APP_NAMES));
  const loaded = await stack.merge(await declaredSecrets(options));
  return withWarnings(
    loaded,
    unknownProfiles(loaded.profiles, [...loaded.knownProfiles, ...loaded.groups]),
  );
}
