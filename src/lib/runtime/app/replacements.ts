// What a test puts in the place of real beans.
import type { CallSite } from '../../base/call-site.js';
import { appMessages } from '../../base/diagnostics/catalogue/app.js';
import type { Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { createDefinition, type Definition } from '../container/definition.js';
import type { Token } from '../container/token.js';
import { HealthCheck } from './context.js';

/** A stand-in for the beans of a token, or for the one of them called `name`. */
export interface Replacement {
  readonly token: Token;
  readonly name: string | undefined;
  readonly instance: unknown;
  readonly site: CallSite;
}

interface Replaced {
  /** With the stand-ins, and without what they replace. */
  readonly definitions: readonly Definition[];
  readonly replaced: readonly Definition[];
  readonly diagnostics: readonly Diagnostic[];
}

export function replace(
  all: readonly Definition[],
  replacements: readonly Replacement[],
): Replaced {
  if (replacements.length === 0) return { definitions: all, replaced: [], diagnostics: [] };
  const isReplaced = (definition: Definition): boolean =>
    replacements.some((replacement) => replaces(replacement, definition));
  const replaced = all.filter(isReplaced);
  const kept = all.filter((definition) => !isReplaced(definition));
  const standIns = replacements.map((replacement) => standIn(replacement, replaced));
  const diagnostics = replacements.flatMap((replacement) => unknownName(replacement, all));
  return { definitions: [...kept, ...standIns], replaced, diagnostics };
}

function replaces({ token, name }: Replacement, definition: Definition): boolean {
  return definition.tokens.includes(token) && (name === undefined || name === definition.name);
}

/** A misspelt name would add the stand-in beside the real bean, which would then be made. */
function unknownName(
  { token, name, site }: Replacement,
  definitions: readonly Definition[],
): Diagnostic[] {
  const names = definitions.filter(({ tokens }) => tokens.includes(token)).map((bean) => bean.name);
  if (name === undefined || names.length === 0 || names.includes(name)) return [];
  const wanted = `${token.name} '${name}', which ${site.toString()} replaces`;
  return [
    appMessages.missingBean({ wanted, hint: `the registered names are '${names.join("', '")}'` }),
  ];
}

/** It takes the place of what it replaces, but has none of its needs, hooks, roles and health checks. */
function standIn(replacement: Replacement, replaced: readonly Definition[]): Definition {
  const { token, name, instance, site } = replacement;
  const originals = replaced.filter((definition) => replaces(replacement, definition));
  const definition = createDefinition(token, site, () => instance);
  const others = originals
    .flatMap(({ tokens }) => tokens)
    .filter((other) => other !== token && other !== HealthCheck);
  definition.tokens.push(...new Set(others));
  definition.name = name ?? (originals.length === 1 ? originals[0]?.name : undefined) ?? token.name;
  definition.isPrimary = originals.some((original) => original.isPrimary);
  // A mock of a disposable type would throw when it is disposed.
  definition.destroy = () => undefined;
  return definition;
}
