import path from 'node:path';
import { globSync } from 'tinyglobby';
import type { ts } from 'ts-morph';
import { projectMessages } from '../../base/diagnostics/catalogue/project.js';
import { inReadingOrder, type Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { readText } from '../../base/read-text.js';
import { writeFiles, type FileContent } from '../../base/write-files.js';
import { locate } from '../ts-program/locate.js';
import { UserProgram } from '../ts-program/user-program.js';
import { Candidates } from './candidates.js';
import { applyEdits } from './edits.js';
import { checkFactory, fillCall, type Filling } from './fill-call.js';
import { Importer } from './importer.js';
import { findRegistrations } from './registrations.js';

const NOT_SOURCES = ['**/node_modules/**', 'dist/**', '**/*.d.*', '**/*.{test,spec}.*'];

/** A project's folder, and the module in it that exports the app. Both are absolute. */
interface AppSources {
  readonly root: string;
  readonly app: string;
}

export interface WireReport {
  readonly filled: readonly { path: string; type: string; args: readonly string[] }[];
  readonly diagnostics: readonly Diagnostic[];
}

/** Writes the missing arguments of the project's `provide` calls. A check only reports them. */
export function wireProject(project: AppSources, isCheck: boolean): WireReport {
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
    if (edits.length > 0) {
      changes.push({ path: file.fileName, content: applyEdits(file.fileName, edits) });
    }
  }
  if (!isCheck) writeFiles(changes);

  const written = fillings.filter(({ edit }) => edit);
  const missing = written.map(({ type, written: args, at }) =>
    projectMessages.missingArguments({ type, args: args.join(', '), at, hint: 'run gs wire' }),
  );
  const unknown = unresolved.map((call) =>
    projectMessages.undecidedParameter({
      parameter: 'the arguments of this call',
      reason: 'the object that it is called on has an unknown type',
      hint: "install the project's packages, or declare that object as a Registry",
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

function loadSources(project: AppSources): { checker: ts.TypeChecker; files: ts.SourceFile[] } {
  const found = globSync('**/*.{ts,mts,cts,tsx}', { cwd: project.root, ignore: NOT_SOURCES });
  // The first one chooses the tsconfig.
  const paths = new Set([
    project.app,
    ...found.sort().map((file) => path.resolve(project.root, file)),
  ]);
  const sources = new Map([...paths].map((file) => [file, readText(file)]));
  const userProgram = new UserProgram({
    sources,
    folder: project.root,
    from: undefined,
    tsconfig: undefined,
  });
  const { program } = userProgram;
  const files = [...paths].flatMap((file) => program.getSourceFile(file) ?? []);
  userProgram.rejectSyntaxErrors(files);
  return { checker: program.getTypeChecker(), files };
}
