import path from 'node:path';
import type { ts } from 'ts-morph';
import { mockMessages } from '../../base/diagnostics/catalogue/mock.js';
import { DiagnosticError, hasErrors, type Diagnostic } from '../../base/diagnostics/diagnostic.js';
import type { WatchOptions } from '../../base/watch.js';
import { UserProgram } from '../ts-program/user-program.js';
import { emitFile } from './emit-file.js';
import { exportsOf, type Exported } from './exports.js';
import { arePlain } from './plain-types.js';
import { candidatesAmong, select, type Selected } from './selection.js';
import { baseFolder, findSources, TYPESCRIPT_FILE } from './sources.js';

export interface MockOptions {
  /** Files, folders and globs. */
  readonly inputs: readonly string[];
  readonly output?: string | undefined;
  readonly interfaces?: string | undefined;
  readonly classes?: boolean | undefined;
  readonly from?: string | undefined;
  readonly tsconfig?: string | undefined;
}

/** Computes the file of mocks. `onRead` is told which of the project's files it depends on. */
export function generateMocks(
  options: MockOptions,
  onRead?: (files: string[]) => void,
): { text: string; warnings: Diagnostic[] } {
  const output = options.output === undefined ? undefined : path.resolve(options.output);
  const defersNodeTypes = options.from === undefined;
  const userProgram = new UserProgram({
    sources: findSources(options.inputs, output),
    from: options.from,
    tsconfig: options.tsconfig,
    folder: output ? path.dirname(output) : process.cwd(),
    defersNodeTypes,
  });
  onRead?.(userProgram.ownFiles());

  if (defersNodeTypes && mayNeedNodeTypes(userProgram, options)) userProgram.loadNodeTypes();
  let analysis = analyse(userProgram, options);
  if (analysis.selected.some(({ shape }) => shape?.hasUnresolvedTypes)) {
    userProgram.loadGlobals();
    analysis = analyse(userProgram, options);
  }
  const { inputs, selected } = analysis;
  // A parent that is half written would give a mock that lacks members.
  const declarations = selected.flatMap(
    ({ shape }) => shape?.members.flatMap(({ symbol }) => symbol.declarations ?? []) ?? [],
  );
  userProgram.rejectSyntaxErrors(new Set(declarations.map((node) => node.getSourceFile())));

  const { text, count, diagnostics } = emitFile(userProgram, inputs, selected);
  if (count === 0 && !hasErrors(diagnostics)) {
    const hint =
      'gs mock needs an exported interface, object type or class that has a method or a call signature';
    diagnostics.push(mockMessages.nothingToMock({ hint }));
  }
  if (hasErrors(diagnostics)) throw new DiagnosticError(diagnostics);
  return { text, warnings: diagnostics };
}

function mayNeedNodeTypes(userProgram: UserProgram, { interfaces: filter }: MockOptions): boolean {
  const { program } = userProgram;
  const modules = userProgram.modules();
  const exported = exportsOf(program.getTypeChecker(), modules).values();
  return !arePlain(program, modules, candidatesAmong(exported, filter));
}

function analyse(
  userProgram: UserProgram,
  { interfaces: filter, classes = false }: MockOptions,
): { inputs: Map<ts.Symbol, Exported>; selected: Selected[] } {
  const checker = userProgram.program.getTypeChecker();
  const modules = userProgram.modules();
  const inputs = exportsOf(checker, modules);
  const selected = select(checker, inputs.values(), { modules, filter, classes });
  if (selected.length > 0 || classes) return { inputs, selected };
  // Where the inputs have only ordinary classes, those must be what is meant.
  return { inputs, selected: select(checker, inputs.values(), { modules, filter, classes: true }) };
}

export function watchedInputs({
  inputs,
  output = '',
}: MockOptions): Pick<WatchOptions, 'paths' | 'ignored' | 'matches'> {
  return {
    paths: inputs.length > 0 ? inputs.map(baseFolder) : ['.'],
    ignored: (file) => ['node_modules', '.git'].includes(path.basename(file)),
    matches: (file) =>
      path.resolve(file) !== path.resolve(output) &&
      (TYPESCRIPT_FILE.test(file) || /tsconfig.*\.json$/.test(file)),
  };
}
