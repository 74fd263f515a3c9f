import { projectMessages } from '../../base/diagnostics/catalogue/project.js';
import {
  DiagnosticError,
  diagnosticsOf,
  hasErrors,
  inReadingOrder,
} from '../../base/diagnostics/diagnostic.js';
import type { Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { compareOutput, writeOutput } from '../../base/generated-files.js';
import type { FileState, GeneratedOutput } from '../../base/generated-files.js';
import { cachedHttp } from './cached-http.js';
import type { ProjectFile } from './project-file.js';

export interface Generated {
  readonly files: readonly FileState[];
  readonly warnings: readonly Diagnostic[];
}

type Plan = { output: GeneratedOutput; warnings: readonly Diagnostic[] };
type Planner = () => Promise<Plan>;

/**
 * Runs every generator of the project, whose root must be the current folder. With `isolatesApp`, the
 * app is loaded in a process of its own, which is slower.
 */
export async function generateAll(
  project: ProjectFile,
  { isCheck, isolatesApp }: { isCheck: boolean; isolatesApp: boolean },
): Promise<Generated> {
  const code = await generateCode(project, isCheck);
  // The app may import generated code, so it cannot be loaded without that.
  const lacksCode = isCheck && code.files.some(({ state }) => state === 'missing');
  if (project.confSchema === undefined || lacksCode) return code;
  const writeSchema = isolatesApp
    ? (await import('./schema-process.js')).runSchemaProcess
    : (await import('./conf-schema.js')).generateSchema;
  const schema = await writeSchema(project, project.confSchema, { isCheck }).catch(
    // The code is written by now, and the report must still list it.
    (error: unknown) => ({ files: [], warnings: diagnosticsOf(error) }),
  );
  return {
    files: [...code.files, ...schema.files],
    warnings: [...code.warnings, ...schema.warnings],
  };
}

/** The generators that do not load the app. */
export async function generateCode(project: ProjectFile, isCheck: boolean): Promise<Generated> {
  const http = await generateHttp(project, isCheck);
  // Mocked types may come from generated code, so mocks are second, and pointless without it.
  const lacksCode = isCheck && http.files.some(({ state }) => state === 'missing');
  const mocks = await run(lacksCode ? [] : await mockPlanners(project), isCheck);
  return {
    files: [...http.files, ...mocks.files],
    warnings: [...http.warnings, ...mocks.warnings],
  };
}

export function generateHttp(project: ProjectFile, isCheck: boolean): Promise<Generated> {
  const planners = project.http.map((entry) => () => cachedHttp(project.root, entry));
  return run(planners, isCheck);
}

export function requireGenerators({ hasFile, http, mock, confSchema }: ProjectFile): void {
  if (http.length > 0 || mock.length > 0 || confSchema !== undefined) return;
  const reason = hasFile
    ? 'gs.json has no "http", "mock" or "conf.schema" entry'
    : 'there is no gs.json in this folder or above it';
  const hint = 'an entry looks like { "http": [{ "idl": "idl", "output": "src/gen" }] }';
  throw new DiagnosticError([projectMessages.nothingToGenerate({ reason, hint })]);
}

async function mockPlanners({ root, mock }: ProjectFile): Promise<Planner[]> {
  if (mock.length === 0) return [];
  const { GENERATOR } = await import('../mockgen/sources.js');
  const { cachedMocks } = await import('./cached-mocks.js');
  return mock.map((entry) => async () => {
    const { text, warnings } = await cachedMocks(root, { ...entry, inputs: entry.paths });
    const files = [{ path: entry.output, content: text }];
    return { output: { generator: GENERATOR, files }, warnings };
  });
}

/** Reports the mistakes of all, and writes nothing unless all can be written. */
async function run(planners: readonly Planner[], isCheck: boolean): Promise<Generated> {
  const diagnostics: Diagnostic[] = [];
  const planned: { output: GeneratedOutput; states: FileState[] }[] = [];
  for (const plan of planners) {
    try {
      const { output, warnings } = await plan();
      diagnostics.push(...warnings);
      planned.push({ output, states: compareOutput(output) });
    } catch (error) {
      diagnostics.push(...diagnosticsOf(error));
    }
  }
  const unique = inReadingOrder(diagnostics);
  if (hasErrors(unique)) throw new DiagnosticError(unique);
  const files = planned.flatMap(({ output, states }) => (isCheck ? states : writeOutput(output)));
  return { files, warnings: unique };
}
