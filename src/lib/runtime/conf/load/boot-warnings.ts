// Mistakes in how boot configuration and the app's fit together.
import { confMessages } from '../../../base/diagnostics/catalogue/conf.js';
import type { Diagnostic } from '../../../base/diagnostics/types.js';
import { toPath } from '../model/keys.js';
import { misspeltSettings, namesSources, REMOTE_KEY, SOURCES_KEY } from '../remote/layer.js';
import { locateOrigin } from '../secrets/locations.js';
import type { Configuration } from '../values/configuration.js';
import { ACTIVE_PROFILES } from '../values/profiles.js';
import type { Store } from '../values/store.js';

/** Sources that are listed where nothing looks for them would otherwise be missed in silence. */
export function misplacedSources(store: Store, boot: Store | undefined): Diagnostic[] {
  if (boot && namesSources(boot)) return [];
  const inAppFile = store.leaves(toPath(SOURCES_KEY))[0]?.assignment.origin;
  if (inAppFile?.file) {
    const reason = 'has an effect only in boot configuration';
    const hint = 'move it to conf/boot.yaml';
    const at = locateOrigin(inAppFile);
    return [confMessages.ignoredSetting({ key: SOURCES_KEY, reason, hint, at })];
  }
  return boot ? misspeltSettings(boot, REMOTE_KEY, ['sources']) : [];
}

/** Boot configuration chooses its own profiles, so a file may be left out that was meant to count. */
export function unsharedProfiles(
  app: Pick<Configuration, 'profiles' | 'knownProfiles'>,
  boot: Configuration | undefined,
): Diagnostic[] {
  if (!boot) return [];
  const hint =
    'activate the profile with a variable or an argument, or in both the boot file and the app file';
  const sides = [
    { active: app, other: boot, where: 'boot configuration' },
    { active: boot, other: app, where: "the app's configuration" },
  ];
  return sides.flatMap(({ active, other, where }) =>
    active.profiles
      .filter((name) => other.knownProfiles.includes(name) && !other.profiles.includes(name))
      .map((name) => {
        const reason = `does not make '${name}' active in ${where}`;
        return confMessages.ignoredSetting({ key: ACTIVE_PROFILES, reason, hint });
      }),
  );
}
