import path from 'node:path';
import { hasErrors, inReadingOrder, type Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { SourceFile } from '../../base/source-file.js';
import { pascalCase } from '../../base/casing.js';
import { CompositeChecker } from './check/composites.js';
import { checkConstants } from './check/constants.js';
import { checkEnums } from './check/enums.js';
import { checkErrors } from './check/errors.js';
import { checkFileUses } from './check/file-uses.js';
import { suggestPin } from './check/go-spring.js';
import { NamedTypes } from './check/named-types.js';
import { PolicyChecker } from './check/policies.js';
import { inferPresence } from './check/presence.js';
import { checkSchemes } from './check/schemes.js';
import { Scope } from './check/scope.js';
import { checkServices } from './check/services.js';
import { NO_BINDINGS, TypeTable } from './check/type-table.js';
import { settleUnions } from './check/unions.js';
import { checkZeroValues } from './check/struct-zeros.js';
import { META_FILE } from './file-names.js';
import { parseMeta } from './meta.js';
import type { Api } from './model.js';
import { RuleChecker } from './check/rules/rule-checker.js';
import { parseFile } from './syntax/parser.js';
import type { ParsedFile } from './syntax/tree.js';

export interface SourceText {
  readonly path: string;
  readonly text: string;
}

export interface Compilation {
  /** The checked model, unless there are errors. */
  readonly api: Api | undefined;
  /** Every error and warning, in reading order. */
  readonly diagnostics: readonly Diagnostic[];
}

/**
 * Compiles a project held in memory: IDL files, and perhaps a `meta.json`. Mistakes in them are
 * returned, never thrown.
 *
 * @example
 * const { api, diagnostics } = compile([{ path: 'books.idl', text: 'type Book { string title }' }]);
 */
export function compile(sources: readonly SourceText[]): Compilation {
  return compileFiles(sources.map((source) => new SourceFile(source.path, source.text)));
}

export function compileFiles(files: readonly SourceFile[]): Compilation {
  const metaFile = files.find((file) => path.basename(file.path) === META_FILE);
  const parsed = files.filter((file) => file !== metaFile).map(parseFile);
  const { draft, diagnostics } = checkProject(parsed, metaFile);
  return { api: hasErrors(diagnostics) ? undefined : draft, diagnostics };
}

export interface CheckedProject {
  /** The model. After an error it lacks the parts that failed, and only an editor may read it. */
  readonly draft: Api;
  readonly scope: Scope;
  readonly diagnostics: readonly Diagnostic[];
}

/** Checks files that are parsed already, so that an editor parses only the one that changed. */
export function checkProject(
  parsed: readonly ParsedFile[],
  metaFile: SourceFile | undefined,
): CheckedProject {
  const metaDiagnostics: Diagnostic[] = [];
  const meta = metaFile ? parseMeta(metaFile, metaDiagnostics) : {};

  const { wire = 'default' } = meta;
  const isGoSpring = wire === 'go-spring';
  const scope = new Scope(
    parsed.map(({ tree }) => tree),
    wire,
  );
  // A broken meta.json may hold a pin. Explicit presence makes no further demands.
  const presence =
    meta.presence ?? (isGoSpring || hasErrors(metaDiagnostics) ? 'explicit' : inferPresence(scope));
  const constants = checkConstants(scope);
  const { enums, stringEnums } = checkEnums(scope);
  const rules = new RuleChecker(scope);
  const named = new NamedTypes(scope, rules);
  const table = new TypeTable(scope, named);
  const { hasStrictNulls = false } = meta;
  const composites = new CompositeChecker({ scope, rules, presence, hasStrictNulls }, table);
  named.checkAll((node) => table.resolve(node, NO_BINDINGS));
  composites.fillPending();
  // Where a union can be sent depends on its members.
  settleUnions(scope, [...table.shells.keys()]);
  const schemeTable = checkSchemes(scope);
  const errorTable = checkErrors(scope, table, composites);
  const policies = new PolicyChecker(scope, schemeTable, errorTable);
  const { rpcs, services } = checkServices({ scope, table, composites, policies });
  const schemes = [...schemeTable.values()].filter((scheme) => scheme !== undefined);
  const errors = [...errorTable.values()].filter((error) => error !== undefined);
  const types = [...table.shells.keys()];
  checkZeroValues(scope, types);
  composites.checkStructRules();
  checkFileUses(scope, { types, rpcs, errors });
  if (!isGoSpring && !meta.presence && !hasErrors(metaDiagnostics)) suggestPin(scope, rpcs);

  const diagnostics = inReadingOrder([
    ...metaDiagnostics,
    ...parsed.flatMap((file) => file.diagnostics),
    ...scope.diagnostics,
  ]);

  const { version, description, servers = [], license, contact } = meta;
  const name = meta.name?.trim() || pascalCase(path.parse(parsed[0]?.tree.file.path ?? '').name);
  const { validators } = rules;
  const about = { name, version, description, servers, license, contact, presence, hasStrictNulls };
  const declared = {
    constants,
    enums,
    stringEnums,
    namedTypes: named.all,
    types,
    rpcs,
    services,
    errors,
    schemes,
    validators,
  };
  return {
    draft: { ...about, wire, hasTextErrors: isGoSpring, hasLineEvents: isGoSpring, ...declared },
    scope,
    diagnostics,
  };
}
