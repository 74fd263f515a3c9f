import path from 'node:path';
import { globSync } from 'tinyglobby';
import type { ts } from 'ts-morph';
import { projectMessages } from '../../base/diagnostics/catalogue/project.js';
import { inReadingOrder, type Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { readText } from '../../base/read-text.js';
import { writeFiles, type FileContent } from '../../base/write-files.js';
import { demandEntry, type ProjectFile } from '../project/project-file.js';
import { locate } from '../ts-program/locate.js';
import { Workspace } from '../ts-program/workspace.js';
import { Candidates } from './candidates.js';
import { applyEdits } from './edits.js';
import { checkFactory, fillCall, type Filling } from './fill-call.js';
import { Importer } from './importer.js';
import { findRegistrations } from './registrations.js';

const NOT_SOURCES = ['**/node_modules/**', 'dist/**', '**/*.d.*', '**/*.{test,spec}.*'];

export interface WireReport {
  readonly filled: readonly { path: string; type: string; args: readonly string[] }[];
  readonly diagnostics: readonly Diagnostic[];
}

/** Writes the missing arguments of the project's `provide` calls. A check only reports them. */
export function wireProject(project: ProjectFile, isCheck: boolean): WireReport {
  demandEntry(project.app, 'export the app from src/app.ts, or set "app" in gs.json');
  const { checker, files } = loadSources(project);
  const { provides, factories, unresolved, tokens } = findRegistrations(checker, files);
  const candidates = new Candidates(checker, files, tokens);
  const fillings: Filling[] = [];
  const changes: FileContent[] = [];
  for (const file of files) {
    const importer = new Importer(checker, file);
    const calls = provides.filter((call) => call.getSourceFile() === file);
    const own = calls.flatMap((call) => fillCall(call, { checker, candidates, importer }) ?? []);
    const edits = [...importer.edits(), ...own.flatMap(({ edit }) => edit ?? [])];
    fillings.push(...own);
    if (edits.length > 0)
      changes.push({ path: file.fileName, content: applyEdits(file.fileName, edits) });
  }
  if (!isCheck) writeFiles(changes);

  const written = fillings.filter(({ edit }) => edit);
  const missing = written.map(({ type, written: args, at }) =>
    projectMessages.missingArguments({ type, args: args.join(', '), at, hint: 'run gs wire' }),
  );
  const unknown = unresolved.map((call) =>
    projectMessages.undecidedParameter({
      parameter: 'the arguments of this call',
      reason: 'the type of what it is called on is unknown',
      hint: "install the project's packages, or give it the type Registry",
      at: locate(call.expression),
    }),
  );
  const undecided = [
    ...fillings.flatMap((filling) => filling.undecided),
    ...factories.flatMap((call) => checkFactory(call, checker)),
  ];
  return {
    filled: (isCheck ? [] : written).map(({ at, type, written: args }) => ({
      path: at.path,
      type,
      args,
    })),
    diagnostics: inReadingOrder([...(isCheck ? missing : []), ...undecided, ...unknown]),
  };
}

function loadSources(project: ProjectFile): { checker: ts.TypeChecker; files: ts.SourceFile[] } {
  const found = globSync('**/*.{ts,mts,cts,tsx}', { cwd: project.root, ignore: NOT_SOURCES });
  // The first one chooses the tsconfig.
  const paths = new Set([
    project.app,
    ...found.sort().map((file) => path.resolve(project.root, file)),
  ]);
  const sources = new Map([...paths].map((file) => [file, readText(file)]));
  const workspace = new Workspace({
    sources,
    folder: project.root,
    from: undefined,
    tsconfig: undefined,
  });
  const { program } = workspace;
  const files = [...paths].flatMap((file) => program.getSourceFile(file) ?? []);
  workspace.refuseSyntaxErrors(files);
  return { checker: program.getTypeChecker(), files };
}
