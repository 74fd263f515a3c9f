import { findNodeAtLocation, getNodeValue, type Node } from 'jsonc-parser';
import fs from 'node:fs';
import path from 'node:path';
import { projectMessages } from '../../base/diagnostics/catalogue/project.js';
import { DiagnosticError, type Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { displayPath, isFolder } from '../../base/file-system.js';
import { packageRoot } from '../../base/package-root.js';
import { parseJsonTree } from '../../base/parse-json.js';
import { readText } from '../../base/read-text.js';
import { findRoot, PROJECT_FILE } from './project-root.js';
import { checkSchema, type Mistake, type Schema } from './schema-check.js';
import type { Language } from '../codegen/targets.js';

const DEFAULT_APP = 'src/app.ts';
const DEFAULT_MAIN = 'src/main.ts';

export interface HttpEntry {
  readonly idl: readonly string[];
  readonly output: string;
  readonly server?: boolean;
  readonly client?: boolean;
  readonly openapi?: boolean;
  readonly language?: Language;
  readonly go_package?: string;
}

export interface MockEntry {
  /** As written, since they may be globs, which the root's own name must not become a part of. */
  readonly paths: readonly string[];
  readonly output: string;
  readonly interfaces: string | undefined;
  readonly classes?: boolean;
  readonly from?: string;
  readonly tsconfig?: string;
}

/** `gs.json` with its defaults. `app`, `main`, `idl` and each `output` are absolute. */
export interface ProjectFile {
  readonly root: string;
  readonly hasFile: boolean;
  readonly app: string;
  readonly main: string;
  readonly namesApp: boolean;
  readonly namesMain: boolean;
  readonly http: readonly HttpEntry[];
  readonly mock: readonly MockEntry[];
  /** Where `gs gen` keeps the schema of the configuration. Absolute. */
  readonly confSchema: string | undefined;
  readonly ignoreKeys: readonly string[];
  readonly external: readonly string[];
}

type OneOrMore = string | string[];

interface Written {
  readonly app?: string;
  readonly main?: string;
  readonly http?: (Omit<HttpEntry, 'idl'> & { idl: OneOrMore })[];
  readonly mock?: (Omit<MockEntry, 'paths' | 'interfaces'> & {
    paths?: OneOrMore;
    interfaces?: OneOrMore;
  })[];
  readonly conf?: { schema?: string };
  readonly check?: { ignoreKeys?: string[] };
  readonly build?: { external?: string[] };
}

/** The project that `gs.json` marks at or above `cwd`. Without one, `cwd` is its root. */
export function findProject(cwd: string): ProjectFile {
  const found = findRoot(cwd);
  const root = found ?? cwd;
  const written = found === undefined ? {} : readProjectFile(root);
  const inRoot = (file: string): string => path.resolve(root, file);
  const main = inRoot(written.main ?? DEFAULT_MAIN);
  const hasApp = written.app !== undefined || fs.existsSync(inRoot(DEFAULT_APP));
  return {
    root,
    hasFile: found !== undefined,
    app: hasApp ? inRoot(written.app ?? DEFAULT_APP) : main,
    main,
    namesApp: written.app !== undefined,
    namesMain: written.main !== undefined,
    http: (written.http ?? []).map((entry) => ({
      ...entry,
      idl: [entry.idl].flat().map(inRoot),
      output: inRoot(entry.output),
    })),
    mock: (written.mock ?? []).map((entry) => ({
      ...entry,
      paths: [entry.paths ?? []].flat(),
      output: inRoot(entry.output),
      interfaces: [entry.interfaces ?? []].flat().join() || undefined,
    })),
    confSchema: written.conf?.schema === undefined ? undefined : inRoot(written.conf.schema),
    ignoreKeys: written.check?.ignoreKeys ?? [],
    external: written.build?.external ?? [],
  };
}

/** Makes the project's root the current folder, which its app and its relative paths count on. */
export function enterProject(): ProjectFile {
  const project = findProject(process.cwd());
  process.chdir(project.root);
  return project;
}

export function checkEntry(file: string, hint: string): Diagnostic[] {
  if (fs.existsSync(file) && !isFolder(file)) return [];
  return [projectMessages.noEntry({ path: displayPath(file), hint })];
}

export function requireEntry(file: string, hint: string): void {
  const missing = checkEntry(file, hint);
  if (missing.length > 0) throw new DiagnosticError(missing);
}

export function requireApp({ app }: ProjectFile): void {
  requireEntry(app, 'export the app from src/app.ts, or set "app" in gs.json');
}

function readProjectFile(root: string): Written {
  const file = readText(path.join(root, PROJECT_FILE));
  const { root: json, mistake } = parseJsonTree(file.text);
  if (mistake) {
    const at = file.locate(mistake.offset);
    throw new DiagnosticError([projectMessages.badProjectFile({ reason: mistake.reason, at })]);
  }
  if (!json) return {};

  const schema = JSON.parse(readText(path.join(packageRoot, 'gs.schema.json')).text) as Schema;
  const mistakes = checkSchema(json, schema, 'the file');
  if (mistakes.length === 0) mistakes.push(...conflicts(json, root));
  if (mistakes.length === 0) return getNodeValue(json) as Written;
  throw new DiagnosticError(
    mistakes.map(({ reason, hint, node: { offset, length } }) =>
      projectMessages.badProjectFile({ reason, hint, at: file.locate(offset, offset + length) }),
    ),
  );
}

/** What the schema cannot say. */
function conflicts(json: Node, root: string): Mistake[] {
  const mistakes: Mistake[] = [];
  const outputs = new Set<string>();
  for (const kind of ['http', 'mock']) {
    for (const node of findNodeAtLocation(json, [kind])?.children ?? []) {
      const entry = getNodeValue(node) as Record<string, string | undefined>;
      const output = path.resolve(root, entry.output ?? '');
      if (outputs.has(output)) {
        const hint = "give each its own output, or they would delete each other's files";
        mistakes.push({ reason: `two entries have the output "${entry.output}"`, node, hint });
      }
      outputs.add(output);
      if (kind === 'mock' && entry.paths === undefined && entry.from === undefined) {
        mistakes.push({ reason: 'an entry of "mock" needs "paths" or "from"', node });
      }
      if (entry.go_package !== undefined && entry.language === 'typescript') {
        mistakes.push({ reason: '"go_package" cannot be used with the language typescript', node });
      }
    }
  }
  return mistakes;
}
