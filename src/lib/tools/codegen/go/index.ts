import { idlMessages } from '../../../base/diagnostics/catalogue/idl.js';
import { DiagnosticError, type Diagnostic } from '../../../base/diagnostics/diagnostic.js';
import type { Api } from '../../idl/model.js';
import { headerComment } from '../header.js';
import { emitClient } from './client-file.js';
import { emitEndpoints } from './endpoints-file.js';
import { Names } from './names.js';
import { namesInOwnCode } from './own-code.js';
import { Project } from './project.js';
import { declaredIn, joinParts, neededParts, readParts } from './runtime-file.js';
import { emitServer } from './server-file.js';
import { codeOnly, KEYWORDS } from './syntax.js';
import { emitTypes } from './types-file.js';
import type { Target } from '../target.js';

/** What generated code may refer to. */
const PACKAGES = 'context encoding/json math/big net/http regexp strings time unicode/utf8'.split(
  ' ',
);

export interface GoOptions {
  readonly generator: string;
  readonly server: boolean;
  readonly client: boolean;
  readonly packageName: string;
  /** Where the files will go, beside any that the user has written. */
  readonly folder?: string;
  readonly warn?: (warning: Diagnostic) => void;
}

/** The generated files, by name. Throws a `DiagnosticError` for what Go cannot express. */
export function emitGo(api: Api, options: GoOptions): Map<string, string> {
  const { packageName } = options;
  const parts = readParts();
  const usersOwn = options.folder === undefined ? [] : namesInOwnCode(options.folder);
  const project = new Project(api, new Names(api, declaredIn(parts), usersOwn), options.server);
  checkPackageName(project, packageName);

  const types = emitTypes(project);
  const { diagnostics } = project;
  if (diagnostics.some(({ severity }) => severity === 'error')) {
    throw new DiagnosticError(diagnostics);
  }
  for (const warning of diagnostics) options.warn?.(warning);
  const bodies = new Map([['types.go', types]]);
  if (api.rpcs.length > 0) bodies.set('endpoints.go', emitEndpoints(project));
  if (options.server) bodies.set('server.go', emitServer(project));
  if (options.client) bodies.set('client.go', emitClient(project));

  function sourceFile(imports: readonly string[], body: string): string {
    const header = headerComment(api, options.generator);
    const sections = [header, `package ${packageName}`, importText(imports), body.trim()];
    return `${sections.filter(Boolean).join('\n\n')}\n`;
  }
  const files = new Map([...bodies].map(([name, body]) => [name, sourceFile(usedBy(body), body)]));
  const runtime = neededParts(
    parts,
    options,
    [...bodies.values(), ...project.supportInUse].join('\n'),
  );
  const imports = runtime.flatMap((part) => part.imports);
  return files.set('runtime.go', sourceFile(imports, joinParts(runtime, project.names)));
}

export const target: Target = {
  emit: (api, options) => emitGo(api, { ...options, packageName: options.packageName ?? 'proto' }),
};

function checkPackageName(project: Project, name: string): void {
  if (/^[\p{L}_][\p{L}\p{Nd}_]*$/u.test(name) && name !== '_' && !KEYWORDS.includes(name)) return;
  const hint =
    'use an identifier that is not a Go keyword, such as bookshop; --output names the folder';
  project.report(idlMessages.badGoPackage({ name, hint }));
}

function usedBy(body: string): string[] {
  const qualifiers = new Set(codeOnly(body).match(/\b[a-z]\w*(?=\.[A-Z])/g));
  return PACKAGES.filter((name) => qualifiers.has(name.replace(/.*\//, '')));
}

function importText(packages: readonly string[]): string {
  const quoted = [...new Set(packages)].sort().map((name) => `"${name}"`);
  if (quoted.length <= 1) return quoted.map((name) => `import ${name}`).join('');
  return `import (\n${quoted.map((name) => `\t${name}\n`).join('')})`;
}
