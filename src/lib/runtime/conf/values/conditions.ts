// What a document says about when it counts, and about other documents.
import { confMessages } from '../../../base/diagnostics/catalogue/conf.js';
import { DiagnosticError, diagnosticsOf } from '../../../base/diagnostics/diagnostic.js';
import type { Diagnostic } from '../../../base/diagnostics/types.js';
import { didYouMean } from '../../../base/suggest.js';
import type { Assignment, Document } from '../model/document.js';
import { formatKey, startsWithPath, toPath } from '../model/keys.js';
import { describeOwner } from '../model/origin.js';
import { squash } from '../model/variables.js';
import { locateOrigin } from '../secrets/locations.js';
import { toPlatform, type Platform } from './platforms.js';
import { parseProfileExpression, type ProfileExpression } from './profile-expression.js';
import {
  ACTIVE_PROFILES,
  DEFAULT_PROFILES,
  INCLUDED_PROFILES,
  orDefaultProfile,
  PROFILE_GROUPS,
} from './profiles.js';

const ACTIVATE = 'spring.config.activate';
const ACTIVATE_PATH = toPath(ACTIVATE);
const CONDITIONS = ['on-profile', 'on-cloud-platform'];
/** Before Spring Boot 2.4, a document named its profile with this. */
const OLD_ON_PROFILE = 'spring.profiles';
const PROFILE_CHOICES = [
  ACTIVE_PROFILES,
  INCLUDED_PROFILES,
  DEFAULT_PROFILES,
  PROFILE_GROUPS,
  'spring.config.profiles',
];

export const SPRING_IMPORT = 'spring.config.import';
export const GO_SPRING_IMPORT = 'spring.app.imports';
export const IMPORT_KEYS = [SPRING_IMPORT, GO_SPRING_IMPORT];

export interface ConditionalDocument {
  readonly assignments: Document;
  /** The profiles that it needs. */
  readonly condition: ProfileExpression | undefined;
  readonly platform?: Platform | undefined;
}

/** What is known so far. A document that depends on something unknown does not count yet. */
export interface Activation {
  readonly platform?: Platform;
  readonly profiles?: readonly string[];
}

export function isActive({ condition, platform }: ConditionalDocument, known: Activation): boolean {
  if (platform && platform !== known.platform) return false;
  return !condition || (!!known.profiles && condition.matches(orDefaultProfile(known.profiles)));
}

export function activeDocuments(
  documents: readonly ConditionalDocument[],
  known: Activation,
): Document[] {
  return documents
    .filter((document) => isActive(document, known))
    .map(({ assignments }) => assignments);
}

/** What sets `key`, as a value or as the elements of its list. */
export function valuesOfKey(document: Document, key: string): Assignment[] {
  const wanted = toPath(key);
  return document.filter(
    ({ path, kind }) =>
      kind === 'value' && startsWithPath(path, wanted) && typeof path[wanted.length] !== 'string',
  );
}

interface ConditionOptions {
  /** The document is read only because of the profiles. */
  readonly followsProfiles?: boolean;
  /** Fills the placeholders in a condition. */
  readonly expand?: (condition: Assignment) => string;
}

/** Splits off a document's conditions. One that depends on the profiles cannot choose them. */
export function withCondition(
  document: Document,
  { followsProfiles, expand = withoutPlaceholders }: ConditionOptions,
  diagnostics: Diagnostic[],
): ConditionalDocument {
  const own = document.filter(({ path }) => path[0] === 'spring');
  const activating = own.filter(({ path }) => startsWithPath(path, ACTIVATE_PATH));
  const valuesOf = (name: string): Assignment[] =>
    activating.filter(
      (each) => each.kind === 'value' && squash(conditionName(each)) === squash(name),
    );
  const selectors = [...valuesOf('on-profile'), ...valuesOfKey(own, OLD_ON_PROFILE)];
  diagnostics.push(...activating.flatMap(unknownCondition));

  let condition: ProfileExpression | undefined;
  let platform: Platform | undefined;
  try {
    condition = profileCondition(selectors, expand);
    platform = platformCondition(valuesOf('on-cloud-platform'), expand);
  } catch (error) {
    diagnostics.push(...diagnosticsOf(error));
  }
  const choices = followsProfiles || selectors.length > 0 ? ignoredChoices(own, diagnostics) : [];
  const dropped = new Set([...activating, ...selectors, ...choices]);
  return { assignments: document.filter((each) => !dropped.has(each)), condition, platform };
}

function conditionName({ path }: Assignment): string {
  return path
    .slice(ACTIVATE_PATH.length)
    .filter((segment) => typeof segment === 'string')
    .join('.');
}

/** A condition that is not understood would make its document count everywhere. */
function unknownCondition(assignment: Assignment): Diagnostic[] {
  const { path, kind, origin } = assignment;
  const name = conditionName(assignment);
  const isEmptySection = name === '' && kind !== 'value';
  if (isEmptySection || CONDITIONS.some((known) => squash(known) === squash(name))) return [];
  const what = describeOwner(formatKey(path), origin);
  const hint = didYouMean(name, CONDITIONS) ?? `the conditions are ${CONDITIONS.join(' and ')}`;
  return [
    confMessages.badArgument({
      what,
      reason: 'is not a condition',
      hint,
      at: locateOrigin(origin),
    }),
  ];
}

function withoutPlaceholders(condition: Assignment): string {
  if (condition.text.includes('${')) {
    reject(condition, 'this condition', 'cannot have a placeholder in a remote source');
  }
  return condition.text;
}

type Expand = NonNullable<ConditionOptions['expand']>;

function profileCondition(
  selectors: readonly Assignment[],
  expand: Expand,
): ProfileExpression | undefined {
  const [first] = selectors;
  if (!first) return undefined;
  const hint = 'use profile names, !, &, | and parentheses';
  const expression = parseProfileExpression(selectors.map(expand).join());
  return expression ?? reject(first, 'this profile expression', 'is malformed', hint);
}

function platformCondition(
  [first, second]: readonly Assignment[],
  expand: Expand,
): Platform | undefined {
  if (second) reject(second, 'a document', 'can name only one platform');
  return first && toPlatform(expand(first), formatKey(first.path), first.origin);
}

function reject({ origin }: Assignment, what: string, reason: string, hint?: string): never {
  throw new DiagnosticError([
    confMessages.badArgument({ what, reason, hint, at: locateOrigin(origin) }),
  ]);
}

function ignoredChoices(document: Document, diagnostics: Diagnostic[]): Assignment[] {
  return PROFILE_CHOICES.flatMap((key) => {
    const choices = document.filter(({ path }) => startsWithPath(path, toPath(key)));
    const first = choices.find(({ kind }) => kind === 'value');
    if (first) {
      const reason = "is ignored in a profile's own file or document";
      const hint =
        key === INCLUDED_PROFILES
          ? `to make one profile activate others, set ${PROFILE_GROUPS}.PROFILE in the base file`
          : undefined;
      diagnostics.push(
        confMessages.ignoredSetting({ key, reason, hint, at: locateOrigin(first.origin) }),
      );
    }
    return choices;
  });
}
