// Declarations, services and schemes as lines of IDL. The formatter lays them out afterwards.
import type { Declaration, Member, Outcome, Owner, Rpc, Scheme } from './draft.js';
import type { Line } from './idl-file.js';
import { words } from './names.js';
import { annotationTexts, commentLines, typeText } from './syntax.js';

const BLANK: Line = { text: '' };

export interface Service {
  readonly name: string;
  readonly tag: string;
  readonly doc: string | undefined;
}

function joined(...parts: (string | undefined | false)[]): string {
  return parts.filter(Boolean).join(' ');
}

function inParentheses(texts: readonly string[]): string | undefined {
  return texts.length > 0 ? `(${texts.join(', ')})` : undefined;
}

function documented(doc: string | undefined, line: Line): Line[] {
  return [...commentLines(doc).map((text) => ({ text })), line];
}

export function printDeclaration(owner: Declaration): Line[] {
  const { keyword, name, base, members } = owner;
  const type = base && typeText(base) + (owner.isBaseNullable ? '?' : '');
  const text = joined(
    keyword,
    name,
    type,
    inParentheses(annotationTexts(owner.annotations)),
    members && '{',
  );
  const head = documented(owner.doc, { text, owner });
  if (!members) return [...head, BLANK];
  const named = keyword === 'union' ? withDistinctNames(members) : members;
  return [
    ...head,
    ...named.flatMap((member) => printMember(member, owner)),
    { text: '}', owner },
    BLANK,
  ];
}

/** The compiler calls a member `list<Pet>` PetList, which may be the name of another. */
function withDistinctNames(members: readonly Member[]): Member[] {
  const seen = new Set<string>();
  return members.map((member, index) => {
    const parts = typeText(member.type ?? '')
      .replace('map<string,', 'map<')
      .split('<');
    const name = words(parts.reverse().join(' '));
    if (seen.has(name)) return { ...member, name: `${name}${index + 1}` };
    seen.add(name);
    return member;
  });
}

function printMember(member: Member, owner: Owner): Line[] {
  const { modifiers, type, name, value, node } = member;
  const annotations = inParentheses(annotationTexts(member.annotations));
  const text = joined(
    modifiers,
    type && typeText(type),
    name,
    value !== undefined && `= ${value}`,
    annotations,
  );
  return documented(member.doc, { text, node, owner });
}

export function printScheme(owner: Scheme): Line[] {
  const text = joined('auth', owner.name, inParentheses(annotationTexts(owner.annotations)));
  return [...documented(owner.node.text('description'), { text, owner }), BLANK];
}

interface Policy {
  readonly auth: string | undefined;
  readonly errors: readonly Declaration[];
}

/** What all the rpcs have in common is said once, on the service. */
export function printService(service: Service | undefined, rpcs: readonly Rpc[]): Line[] {
  const [first, second] = rpcs;
  if (!service || !first) {
    return rpcs.flatMap((rpc) => printRpc(rpc, { auth: undefined, errors: [] }, rpc.name));
  }
  const shared: Policy = {
    auth: rpcs.every(({ auth }) => auth === first.auth) ? first.auth : undefined,
    errors: second
      ? first.errors.filter((error) => rpcs.every(({ errors }) => errors.includes(error)))
      : [],
  };
  const tag = annotationTexts({ tag: service.tag === service.name ? undefined : service.tag });
  const text = joined(
    'service',
    service.name,
    inParentheses([...tag, ...policyTexts(shared)]),
    '{',
  );
  return [
    ...documented(service.doc, { text, node: first.node }),
    ...rpcs.flatMap((rpc) => printRpc(rpc, shared, `${service.name}_${rpc.name}`)),
    { text: '}' },
    BLANK,
  ];
}

function policyTexts({ auth, errors }: Policy): string[] {
  const names = errors.map(({ name }) => name).join(', ');
  return [...(auth ? [`auth=${auth}`] : []), ...(names ? [`errors=[${names}]`] : [])];
}

function printRpc(owner: Rpc, shared: Policy, defaultId: string): Line[] {
  const { name, request, outcomes, annotations } = owner;
  const [only, second] = outcomes;
  const isUsual = !second && only?.status === 200 && only.type !== undefined;
  const answer = outcomes
    .map((outcome) => joined(!isUsual && String(outcome.status), outcomeText(outcome)))
    .join(' | ');
  const policy = {
    auth: shared.auth ? undefined : owner.auth,
    errors: owner.errors.filter((error) => !shared.errors.includes(error)),
  };
  const id = annotations.operation_id === defaultId ? undefined : annotations.operation_id;
  const body = [...annotationTexts({ ...annotations, operation_id: id }), ...policyTexts(policy)];
  return [
    ...documented(owner.doc, {
      text: `rpc ${name}(${request ? typeText(request) : ''}) ${answer} {`,
      owner,
    }),
    ...[...body, '}'].map((text) => ({ text, owner })),
    BLANK,
  ];
}

function outcomeText({ type, isNullable, isStream }: Outcome): string | undefined {
  const text = type && typeText(type) + (isNullable ? '?' : '');
  return isStream ? `stream<${text}>` : text;
}
