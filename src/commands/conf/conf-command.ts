import { Flags, type Interfaces } from '@oclif/core';
import path from 'node:path';
import { hasErrors } from '../../lib/base/diagnostics/diagnostic.js';
import type { LoadOptions } from '../../lib/runtime/conf/load/options.js';
import type { PullMode } from '../../lib/runtime/conf/remote/layer.js';
import { readRemoteOnce } from '../../lib/runtime/conf/remote/read-once.js';
import type { Store } from '../../lib/runtime/conf/values/store.js';
import type { CheckReport } from '../../lib/tools/conf/check.js';
import type { ProjectFile } from '../../lib/tools/project/project-file.js';
import { findRoot } from '../../lib/tools/project/project-root.js';
import { exitAfterUserCode } from '../exit-after-user-code.js';
import { GsCommand } from '../gs-command.js';
import { jsonFlag } from '../json-flag.js';

const STRICT_FAILURE = 'The check failed, because --strict treats warnings as failures.';
const REPEATS = { multiple: true, multipleNonGreedy: true } as const;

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
    description: 'Set a configuration key, overriding all other sources.',
    ...REPEATS,
  }),
  dir: Flags.string({
    helpValue: 'DIR',
    description: 'An extra configuration folder, read in the same way as conf/.',
    ...REPEATS,
  }),
  file: Flags.string({
    helpValue: 'FILE',
    description: 'An extra configuration file to read.',
    ...REPEATS,
  }),
};

export const confFlags = {
  ...layerFlags,
  app: Flags.boolean({
    description:
      'Load the app, to include its defaults, the keys it reads and the secrets it declares.',
  }),
  offline: Flags.boolean({
    description: 'Use the saved copies of remote sources instead of fetching them.',
  }),
};

export const checkFlags = {
  'all-profiles': Flags.boolean({
    description: 'Check once with no profile, then once with each profile.',
    exclusive: ['profile'],
  }),
  strict: Flags.boolean({ description: 'Treat warnings as failures.' }),
  json: jsonFlag,
};

type LayerFlags = Interfaces.InferredFlags<typeof layerFlags> & {
  boot?: boolean;
  app?: boolean;
  offline?: boolean;
};

/** A command that reads the layers of configuration. */
export abstract class ConfCommand extends GsCommand {
  #runsUserCode = false;

  /** The layers of the project that the current folder is in. */
  protected loadOptions(flags: LayerFlags, mode?: PullMode): LoadOptions {
    return {
      cwd: findRoot(process.cwd()),
      argv: (flags.define ?? []).flatMap((pair) => ['-D', pair]),
      argsPrefix: '-D',
      profiles: flags.profile,
      dirs: flags.dir?.map((dir) => path.resolve(dir)),
      files: flags.file?.map((file) => path.resolve(file)),
      boot: flags.boot,
      mustExist: true,
      readRemote: readRemoteOnce(mode ?? (flags.offline ? 'offline' : 'save')),
    };
  }

  /** As `loadOptions`, with what `--app` adds. */
  protected async layers(flags: LayerFlags, mode?: PullMode): Promise<LoadOptions> {
    const options = this.loadOptions(flags, mode);
    if (!flags.app) return options;
    const { loadApp } = await import('../../lib/tools/project/load-app.js');
    return (await loadApp(await this.enterAppProject())).layers(options);
  }

  protected async loadStore(flags: LayerFlags): Promise<Store> {
    const { load } = await import('../../lib/runtime/conf/load/load.js');
    const { store, warnings } = await load(await this.layers(flags));
    this.report(warnings);
    return store;
  }

  /** Moves to the project's root, before its app is loaded. */
  protected async enterAppProject(): Promise<ProjectFile> {
    this.#runsUserCode = true;
    return (await import('../../lib/tools/project/project-file.js')).enterProject();
  }

  protected reportCheck(
    { profiles, diagnostics }: CheckReport,
    flags: { strict: boolean; json: boolean },
    success: string,
  ): void {
    const ok = flags.strict ? diagnostics.length === 0 : !hasErrors(diagnostics);
    this.conclude({ ok, profiles, diagnostics }, flags, () => {
      this.report(diagnostics);
      if (ok) this.print(success);
      else if (!hasErrors(diagnostics)) this.logToStderr(STRICT_FAILURE);
    });
  }

  protected override async finally(): Promise<void> {
    if (this.#runsUserCode) await exitAfterUserCode();
  }
}
