import { projectMessages } from '../../base/diagnostics/catalogue/project.js';
import type { Diagnostic } from '../../base/diagnostics/types.js';
import { closest } from '../../base/suggest.js';
import type { Assignment } from '../../runtime/conf/model/document.js';
import { describeOwner } from '../../runtime/conf/model/origin.js';
import { locateOrigin } from '../../runtime/conf/secrets/locations.js';
import type { Store } from '../../runtime/conf/values/store.js';

/** The loader itself reads these. A variable spells `config-remote` as `config.remote`. */
const LOADER_KEY =
  /^spring\.(profiles\.(active|include|default|group)|app\.(config|imports)|config\.(import|profiles|locations)|main\.cloud[-.]?platform|http\.server\.)/;

function isAtOrBelow(key: string, parent: string): boolean {
  return key === parent || key.startsWith(`${parent}.`) || key.startsWith(`${parent}[`);
}

/** A mounted folder may hold files for other programs too. */
function isFromTree({ isSecret, origin }: Assignment): boolean {
  return !!isSecret && origin.importedBy !== undefined;
}

/** A warning for each key that is set and not among `reads`. A centre's keys may be for other services. */
export function unreadKeys(
  store: Store,
  reads: ReadonlySet<string>,
  ignored: readonly string[],
): Diagnostic[] {
  return store
    .leaves([])
    .filter(({ key, assignment }) => assignment.kind !== 'map' && !reads.has(key))
    .filter(
      ({ assignment }) =>
        assignment.origin.layer !== 'remote properties' && !isFromTree(assignment),
    )
    .filter(
      ({ key }) => !LOADER_KEY.test(key) && !ignored.some((parent) => isAtOrBelow(key, parent)),
    )
    .map(({ key, assignment: { origin } }) => {
      const near = closest(key, reads);
      const hint = near
        ? `did you mean '${near}'?`
        : 'remove it, or if code reads it at run time, add it to check.ignoreKeys in gs.json';
      const owner = describeOwner(key, origin);
      return projectMessages.unreadKey({ owner, hint, at: locateOrigin(origin) });
    });
}
