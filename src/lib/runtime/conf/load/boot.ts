import { BOOT_NAMES } from './file-groups.js';
import { declaredSecrets, LayerStack, type Loaded } from './layer-stack.js';
import type { LoadOptions } from './options.js';

/** Boot configuration: `boot.EXT`, which says where the remote sources are, and no remote layer. */
export async function loadBoot(options: LoadOptions): Promise<Loaded> {
  const stack = new LayerStack({ ...options, remote: undefined }, BOOT_NAMES);
  stack.addLocalFiles();
  return stack.merge(await declaredSecrets(options));
}
