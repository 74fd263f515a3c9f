import { Flags, type Interfaces } from '@oclif/core';
import type { LoadOptions } from '../../lib/runtime/conf/load.js';
import type { Store } from '../../lib/runtime/conf/store.js';
import { GsCommand } from '../gs-command.js';

const REPEATS = { multiple: true, multipleNonGreedy: true } as const;

export const FORMATS = ['properties', 'yaml', 'json', 'toml', 'env'] as const;

export const layerFlags = {
  profile: Flags.string({
    char: 'p',
    helpValue: 'NAME',
    description: 'The active profiles, separated by commas.',
    ...REPEATS,
  }),
  define: Flags.string({
    char: 'D',
    helpValue: 'KEY=VALUE',
    description: 'Set a key, over every other layer.',
    ...REPEATS,
  }),
  dir: Flags.string({
    helpValue: 'DIR',
    description: 'Read this folder too, as conf/ is read.',
    ...REPEATS,
  }),
  file: Flags.string({ helpValue: 'FILE', description: 'Read this file too.', ...REPEATS }),
};

type LayerFlags = Interfaces.InferredFlags<typeof layerFlags> & { boot?: boolean };

/** A command that reads the layers of configuration. */
export abstract class ConfCommand extends GsCommand {
  protected loadOptions(flags: LayerFlags): LoadOptions {
    return {
      argv: (flags.define ?? []).flatMap((pair) => ['-D', pair]),
      argsPrefix: '-D',
      profiles: flags.profile,
      dirs: flags.dir,
      files: flags.file,
      boot: flags.boot,
      mustExist: true,
    };
  }

  protected async loadStore(flags: LayerFlags): Promise<Store> {
    const { load } = await import('../../lib/runtime/conf/load.js');
    const { store, warnings } = await load(this.loadOptions(flags));
    this.report(warnings);
    return store;
  }
}
