import { confMessages } from '../../../base/diagnostics/catalogue/conf.js';
import { DiagnosticError } from '../../../base/diagnostics/diagnostic.js';
import type { Path } from '../model/keys.js';
import { LIMITS } from '../model/limits.js';
import type { Origin } from '../model/origin.js';
import { locateOrigin } from '../secrets/locations.js';

/** Throws, since reading must stop at once when a limit is exceeded. */
export function rejectOverLimit(what: string, limit: number, origin: Origin): never {
  const at = locateOrigin(origin);
  const place = at ? what : `${what} in ${origin.name}`;
  throw new DiagnosticError([confMessages.overLimit({ what: place, limit, at })]);
}

export function rejectNesting(origin: Origin): never {
  rejectOverLimit('the nesting', LIMITS.nesting, origin);
}

export function checkPath(path: Path, origin: Origin): void {
  if (path.length > LIMITS.nesting) rejectNesting(origin);
  if (path.some((segment) => typeof segment === 'number' && segment > LIMITS.index)) {
    rejectOverLimit('a list index', LIMITS.index, origin);
  }
}

export function checkValueCount(count: number, origin: Origin): void {
  if (count > LIMITS.values) rejectOverLimit('the number of values', LIMITS.values, origin);
}
