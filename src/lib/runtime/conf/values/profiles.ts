import { confMessages } from '../../../base/diagnostics/catalogue/conf.js';
import type { Diagnostic } from '../../../base/diagnostics/types.js';
import { didYouMean } from '../../../base/suggest.js';
import type { Assignment } from '../model/document.js';
import { toPath, type Path } from '../model/keys.js';
import { splitByCommas } from '../model/lists.js';
import { Resolver } from './resolver.js';
import type { Store } from './store.js';

export const ACTIVE_PROFILES = 'spring.profiles.active';
export const INCLUDED_PROFILES = 'spring.profiles.include';
export const DEFAULT_PROFILES = 'spring.profiles.default';
export const PROFILE_GROUPS = 'spring.profiles.group';
/** The profile that counts when none is active. */
export const DEFAULT_PROFILE = 'default';

/** Spring's manual suggests it as the default, to have no profile at all. */
const NO_PROFILE = 'none';

/** The names in `a,b`. One that is repeated counts at its last place. */
function listProfiles(text: string): string[] {
  const named = splitByCommas(text).filter(Boolean);
  return [...new Set(named.reverse())].reverse();
}

export function orDefaultProfile(profiles: readonly string[]): readonly string[] {
  return profiles.length > 0 ? profiles : [DEFAULT_PROFILE];
}

export function unknownProfiles(active: readonly string[], known: readonly string[]): Diagnostic[] {
  return active
    .filter((name) => name !== DEFAULT_PROFILE && name !== NO_PROFILE && !known.includes(name))
    .map((name) => confMessages.unknownProfile({ name, hint: didYouMean(name, known) }));
}

/**
 * The profiles that count, lowest first, and the names of all groups. `includes` is every value of
 * `spring.profiles.include`, from the highest layer down, since those add up.
 */
export function chooseProfiles(
  store: Store,
  includes: readonly Assignment[],
): { profiles: string[]; groups: string[] } {
  const resolver = new Resolver(store);
  const namesAt = (path: Path): string[] =>
    store.value(path)?.isStandIn ? [] : listProfiles(resolver.get(path)?.text ?? '');
  const included = includes.flatMap(({ text, origin }) =>
    listProfiles(resolver.expand(text, INCLUDED_PROFILES, origin).text),
  );
  const named = [...included, ...namesAt(toPath(ACTIVE_PROFILES))];
  const chosen = named.length > 0 ? named : orDefaultProfile(namesAt(toPath(DEFAULT_PROFILES)));

  const groups = groupPaths(store);
  const expanded = new Set<string>();
  const pending = [...chosen].reverse();
  for (let name = pending.pop(); name !== undefined; name = pending.pop()) {
    const members = groups.get(name);
    if (members && !expanded.has(name)) pending.push(...namesAt(members).reverse());
    expanded.add(name);
  }
  const isNone = named.length === 0 && expanded.size === 1 && expanded.has(DEFAULT_PROFILE);
  return { profiles: isNone ? [] : [...expanded], groups: [...groups.keys()] };
}

/** The key of each group, by its name, which may have dots. */
function groupPaths(store: Store): Map<string, Path> {
  const parent = toPath(PROFILE_GROUPS);
  const paths = store
    .leaves(parent)
    .map(({ path }) => path.filter((segment) => typeof segment === 'string'));
  return new Map(
    paths
      .filter((path) => path.length > parent.length)
      .map((path) => [path.slice(parent.length).join('.'), path]),
  );
}
