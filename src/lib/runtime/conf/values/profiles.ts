import { confMessages } from '../../../base/diagnostics/catalogue/conf.js';
import type { Diagnostic } from '../../../base/diagnostics/diagnostic.js';
import { didYouMean } from '../../../base/suggest.js';
import type { Assignment, Document } from '../model/document.js';
import { toPath } from '../model/keys.js';
import { splitByCommas } from '../model/lists.js';
import { locateOrigin } from '../secrets/locations.js';
import { parseProfileExpression, type ProfileExpression } from './profile-expression.js';

export const ACTIVE_PROFILES = 'spring.profiles.active';
/** The profile that counts when none is active. */
export const DEFAULT_PROFILE = 'default';

const ON_PROFILE = 'spring.config.activate.on-profile';
/** Before Spring Boot 2.4, a document named its profile with this. */
const OLD_ON_PROFILE = 'spring.profiles';

export interface ConditionalDocument {
  readonly assignments: Document;
  readonly condition: ProfileExpression | undefined;
}

/** The names in `a,b`. One that is repeated counts at its last place. */
export function listProfiles(text: string): string[] {
  const named = splitByCommas(text).filter(Boolean);
  return [...new Set(named.reverse())].reverse();
}

export function orDefaultProfile(profiles: readonly string[]): readonly string[] {
  return profiles.length > 0 ? profiles : [DEFAULT_PROFILE];
}

export function unknownProfiles(active: readonly string[], known: readonly string[]): Diagnostic[] {
  return active
    .filter((name) => name !== DEFAULT_PROFILE && !known.includes(name))
    .map((name) => confMessages.unknownProfile({ name, hint: didYouMean(name, known) }));
}

/** The documents that count under `profiles`. Without them, those that always do. */
export function activeDocuments(
  documents: readonly ConditionalDocument[],
  profiles?: readonly string[],
): Document[] {
  const active = profiles && orDefaultProfile(profiles);
  return documents
    .filter(({ condition }) => !condition || (active && condition.matches(active)))
    .map(({ assignments }) => assignments);
}

/** Whether an assignment sets `key`, as a value or as an element of its list. */
function setter(key: string): (assignment: Assignment) => boolean {
  const wanted = toPath(key);
  return ({ path, kind }) =>
    kind === 'value' &&
    wanted.every((segment, index) => path[index] === segment) &&
    typeof path[wanted.length] !== 'string';
}

const SELECTORS = [setter(ON_PROFILE), setter(OLD_ON_PROFILE)];
const setsActiveProfiles = setter(ACTIVE_PROFILES);

/** Splits off a document's profile condition. A profile's own document cannot choose profiles. */
export function withCondition(
  document: Document,
  isProfileFile: boolean,
  diagnostics: Diagnostic[],
): ConditionalDocument {
  const selectors = document.filter((assignment) => SELECTORS.some((sets) => sets(assignment)));
  const [first] = selectors;
  const condition = first && parseProfileExpression(selectors.map(({ text }) => text).join());
  if (first && !condition) {
    const what = 'this profile expression';
    const hint = 'it takes names, !, &, | and parentheses';
    diagnostics.push(
      confMessages.badArgument({
        what,
        reason: 'is malformed',
        hint,
        at: locateOrigin(first.origin),
      }),
    );
  }

  const choices = isProfileFile || first ? document.filter(setsActiveProfiles) : [];
  if (choices[0]) {
    const reason = "is ignored in a profile's own file or document";
    const at = locateOrigin(choices[0].origin);
    diagnostics.push(confMessages.ignoredSetting({ key: ACTIVE_PROFILES, reason, at }));
  }
  const dropped = new Set([...selectors, ...choices]);
  return { assignments: document.filter((assignment) => !dropped.has(assignment)), condition };
}
