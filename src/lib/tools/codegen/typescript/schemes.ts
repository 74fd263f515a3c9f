// The schemes that a file's rpcs take, and the types that follow from them.
import { capitalized } from '../../../base/casing.js';
import { memberKey, quote, writeList } from '../../emit/typescript-syntax.js';
import type { Authentication, Rpc, Scheme } from '../../idl/model.js';
import type { Module } from './module.js';

export function schemesOf(rpcs: readonly Rpc[]): Scheme[] {
  return [...new Set(rpcs.flatMap((rpc) => rpc.auth?.alternatives.flat() ?? []))];
}

export function schemeKey(module: Module, scheme: Scheme): string {
  return memberKey(module.names.member(scheme));
}

export function principalName(module: Module, scheme: Scheme): string {
  return `${capitalized(module.names.member(scheme))}Principal`;
}

export function credentialText(module: Module, { kind }: Scheme): string {
  return kind === 'basic' ? module.rt('BasicCredential') : 'string';
}

function constantOf(module: Module, scheme: Scheme): string {
  return `${module.names.member(scheme)}Scheme`;
}

export function alternativesText(module: Module, { alternatives }: Authentication): string[] {
  return alternatives.map(
    (schemes) => `[${schemes.map((each) => constantOf(module, each)).join(', ')}]`,
  );
}

export function writeSchemes(module: Module, side: 'server' | 'client'): void {
  module.out.gap();
  for (const scheme of schemesOf(module.project.api.rpcs)) {
    const properties = [
      `key: ${quote(module.names.member(scheme))}`,
      `in: ${quote(scheme.in)}`,
      `name: ${quote(scheme.parameter)}`,
    ];
    if (scheme.prefix) properties.push(`prefix: ${quote(scheme.prefix)}`);
    if (scheme.kind === 'basic') properties.push('isBasic: true');
    if (side === 'server' && !scheme.isScoped) properties.push('isUnscoped: true');
    if (side === 'server') properties.push(`challenge: ${quote(scheme.challenge)}`);
    writeList(
      module.out,
      `const ${constantOf(module, scheme)}: ${module.rt('Scheme')} = { `,
      properties,
      ' };',
    );
  }
}

/** The type of `context.auth`, in an interface whose type parameter is `Auth`. */
export function principalsText(
  module: Module,
  { alternatives, isOptional }: Authentication,
): string {
  const all = [...new Set(alternatives.flat())];
  const principal = (scheme: Scheme): string => `Auth[${quote(module.names.member(scheme))}]`;
  const object = (typeOf: (scheme: Scheme) => string): string =>
    `{ ${all.map((scheme) => `${schemeKey(module, scheme)}: ${typeOf(scheme)}`).join('; ')} }`;
  if (isOptional && all.length === 1) return object((scheme) => `${principal(scheme)} | undefined`);
  return [...alternatives, ...(isOptional ? [[]] : [])]
    .map((given: readonly Scheme[]) =>
      object((scheme) => (given.includes(scheme) ? principal(scheme) : 'undefined')),
    )
    .join(' | ');
}
