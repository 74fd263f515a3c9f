// The schemes of authentication: their descriptions, and the options of each side.
import type { Rpc, Scheme } from '../../idl/model.js';
import type { CodeWriter } from '../../emit/code-writer.js';
import { capitalized } from '../../../base/casing.js';
import { deprecation, docComment } from './comments.js';
import type { Project } from './project.js';
import { quote, writeFunction, writeKeyed, type Pair } from './syntax.js';

/** The schemes that these rpcs take, in the order of their first use. */
export function schemesOf(rpcs: readonly Rpc[]): Scheme[] {
  return [...new Set(rpcs.flatMap((rpc) => rpc.auth?.alternatives.flat() ?? []))];
}

/** Whether a handler may run without a principal for this scheme. */
export function mayLack({ auth }: Rpc, scheme: Scheme): boolean {
  return !auth || auth.isOptional || auth.alternatives.some((each) => !each.includes(scheme));
}

export function writeScheme({ names }: Project, out: CodeWriter, scheme: Scheme): void {
  const pairs: Pair[] = [
    ['name', quote(scheme.name)],
    ['in', `in${capitalized(scheme.in)}`],
    ['parameter', quote(scheme.parameter)],
    ['challenge', quote(scheme.challenge)],
  ];
  if (scheme.prefix !== '') pairs.push(['prefix', quote(scheme.prefix)]);
  if (scheme.kind === 'basic') pairs.push(['isBasic', 'true']);
  if (!scheme.isScoped) pairs.push(['isUnscoped', 'true']);
  out.gap();
  out.block(`var ${names.ofScheme(scheme).variable} = &scheme{`, () => writeKeyed(out, pairs));
}

function credentialParameters({ kind }: Scheme): string {
  return kind === 'basic' ? 'username, password' : 'credential';
}

function writeDoc(out: CodeWriter, scheme: Scheme, lines: readonly string[]): void {
  out.gap();
  out.lines(docComment(lines.join('\n'), scheme.doc, deprecation(scheme)));
}

export function writeAuthenticator({ names }: Project, out: CodeWriter, scheme: Scheme): void {
  const { variable, authenticator, principalOf } = names.ofScheme(scheme);
  const parameters = `ctx context.Context, ${credentialParameters(scheme)} string, scopes []string`;
  const judge = scheme.kind === 'basic' ? 'splitLogin(judge)' : 'judge';
  // A type parameter hides any other type of its name, but these use only the support code's.
  const signature = `${authenticator}[P any](judge func(${parameters}) (*P, error))`;

  writeDoc(out, scheme, [
    `${authenticator} sets the function that judges a credential of ${scheme.name}. It returns`,
    "the principal, or nil for a 401, or an error to answer with. It gets the rpc's scopes to check.",
  ]);
  out.block(`func ${signature} ${names.fixed('RouterOption')} {`, () => {
    out.line(`return withAuthenticator(${variable}, ${judge})`);
  });
  writeDoc(out, { ...scheme, doc: '' }, [
    `${principalOf} returns the principal that ${scheme.name} has given the call, or nil. It panics`,
    'unless *P is what the authenticator returns.',
  ]);
  out.block(`func ${principalOf}[P any](ctx context.Context) *P {`, () => {
    out.line(`return principalOf[P](ctx, ${variable})`);
  });
}

export function writeCredential({ names }: Project, out: CodeWriter, scheme: Scheme): void {
  const { variable, credential, credentialFunc } = names.ofScheme(scheme);
  const option = names.fixed('CallOption');
  const isBasic = scheme.kind === 'basic';
  const values = credentialParameters(scheme);
  const results = isBasic ? '(username, password string, err error)' : '(string, error)';
  const constant = `func(context.Context) (${isBasic ? 'string, ' : ''}string, error)`;

  writeDoc(out, scheme, [
    `${credential} sets the credential of ${scheme.name}. Only the rpcs that take it get it.`,
  ]);
  out.block(`func ${credential}(${values} string) ${option} {`, () => {
    out.block(
      `return ${credentialFunc}(${constant} {`,
      () => out.line(`return ${values}, nil`),
      '})',
    );
  });
  writeFunction(
    out,
    `${credentialFunc} asks get at each call that takes ${scheme.name}. An empty result is none.`,
    `${credentialFunc}(get func(ctx context.Context) ${results}) ${option}`,
    `withCredential(${variable}, ${isBasic ? 'joinLogin(get)' : 'get'})`,
  );
}
