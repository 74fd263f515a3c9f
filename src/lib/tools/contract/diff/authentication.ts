// An old client has the credentials of one of its alternatives, or none if it needed none.
import type { Api, Authentication, Rpc, Scheme } from '../../idl/model.js';
import { compareMarks, quoted, type Changes, type Report } from './changes.js';
import { byWireThenName, pairUp } from './pairing.js';

export class AuthComparer {
  readonly #changes: Changes;
  /** What each old scheme has become. */
  readonly #successors: ReadonlyMap<Scheme, Scheme>;

  constructor(old: Api, now: Api, changes: Changes) {
    this.#changes = changes;
    const identities = byWireThenName(old.schemes, wireOf, (scheme) => scheme.name);
    this.#successors = new Map(pairUp(old.schemes, now.schemes, identities).pairs);
  }

  compare(old: Rpc, now: Rpc): void {
    const report = this.#changes.about(now.fullName, now.location, 'request');
    const [before, after] = [old.auth, now.auth];
    if (!after) {
      if (before) report('safe', 'auth-changed', 'it is now public');
      return;
    }
    if (!before) return reportNewAuth(old, after, report);

    if (before.isOptional && !after.isOptional) {
      report('breaking', 'auth-changed', 'it no longer allows anonymous calls');
    } else if (after.isOptional && !before.isOptional) {
      report('safe', 'auth-changed', 'it now allows anonymous calls');
    }
    this.#compareAlternatives(before, after, report);
    for (const scope of after.scopes.filter((each) => !before.scopes.includes(each))) {
      report('breaking', 'scope-added', `it now needs the scope ${quoted(scope)}`);
    }
    for (const scope of before.scopes.filter((each) => !after.scopes.includes(each))) {
      report('safe', 'scope-removed', `it no longer needs the scope ${quoted(scope)}`);
    }
  }

  #compareAlternatives(old: Authentication, now: Authentication, report: Report): void {
    const kept = new Set<readonly Scheme[]>();
    let isAnyLost = false;
    for (const held of old.alternatives) {
      const successors = held.map((scheme) => this.#successors.get(scheme));
      const met = now.alternatives.filter((each) => each.every((one) => successors.includes(one)));
      for (const schemes of met.filter((each) => each.length === held.length)) kept.add(schemes);
      for (const scheme of held) this.#compareScheme(scheme, met.flat());
      if (met.length > 0) continue;
      isAnyLost = true;
      reportLost(held, now, report);
    }
    if (isAnyLost) return;
    for (const schemes of now.alternatives.filter((each) => !kept.has(each))) {
      report('safe', 'auth-changed', `it now accepts ${namesOf(schemes)}`);
    }
  }

  #compareScheme(old: Scheme, inUse: readonly Scheme[]): void {
    const now = this.#successors.get(old);
    if (!now || !inUse.includes(now)) return;
    const report = this.#changes.about(now.name, now.location, 'request');
    compareMarks(old, now, report);
    if (old.isScoped !== now.isScoped) {
      const message = `it ${now.isScoped ? 'now needs' : 'no longer needs'} the scopes of its rpcs`;
      report(now.isScoped ? 'breaking' : 'safe', 'scheme-changed', message);
    }
    if (wireOf(old) !== wireOf(now)) {
      report('breaking', 'scheme-changed', `it changed from ${describe(old)} to ${describe(now)}`);
    } else if (old.kind !== now.kind) {
      report('warning', 'scheme-changed', `its kind changed from ${old.kind} to ${now.kind}`);
    } else if (losesSource(old, now)) {
      report(
        'warning',
        'scheme-changed',
        'an OAuth flow or a URL that clients use to get tokens is removed or changed',
      );
    }
  }
}

function reportNewAuth({ request }: Rpc, now: Authentication, report: Report): void {
  const names = now.alternatives.map(namesOf).join(' | ');
  if (!now.isOptional) return report('breaking', 'auth-changed', `it now needs ${names}`);
  const places = now.alternatives.flat().map(placeOf);
  const isSent = request?.parameters.some((each) =>
    places.includes(placeOf({ ...each, parameter: each.name })),
  );
  if (!isSent) return report('safe', 'auth-changed', `it now accepts ${names}`);
  report(
    'warning',
    'auth-changed',
    `a value that old clients send as a field is now checked as the credential ${names}`,
  );
}

function reportLost(held: readonly Scheme[], now: Authentication, report: Report): void {
  const names = namesOf(held);
  const sent = held.map(wireOf);
  const alike = now.alternatives.find((each) => each.every((one) => sent.includes(wireOf(one))));
  if (alike) {
    const message = `a credential for ${names} is now checked as one for ${namesOf(alike)}`;
    return report('warning', 'auth-changed', message);
  }
  const read = now.alternatives.flat().map(placeOf);
  const isUnseen = now.isOptional && !held.some((scheme) => read.includes(placeOf(scheme)));
  const outcome = isUnseen ? 'is now anonymous' : 'is now rejected';
  report('breaking', 'auth-changed', `a call with only ${names} ${outcome}`);
}

function losesSource(old: Scheme, now: Scheme): boolean {
  const urls = Object.entries(old.urls) as [keyof Scheme['urls'], string | undefined][];
  return (
    old.flows.some((flow) => !now.flows.includes(flow)) ||
    urls.some(([name, url]) => url !== undefined && url !== now.urls[name])
  );
}

function namesOf(schemes: readonly Scheme[]): string {
  return schemes.map(({ name }) => name).join(' & ');
}

function placeOf({ in: source, parameter }: { in: string; parameter: string }): string {
  return `${source} ${source === 'header' ? parameter.toLowerCase() : parameter}`;
}

function wireOf(scheme: Scheme): string {
  return `${placeOf(scheme)} ${scheme.prefix.toLowerCase()}`;
}

function describe({ in: source, parameter, prefix }: Scheme): string {
  const place = `the ${source === 'query' ? 'query key' : source} ${parameter}`;
  return prefix ? `${place} with the prefix ${quoted(prefix)}` : place;
}
