import { execa } from 'execa';
import path from 'node:path';
import { fileMessages } from '../../base/diagnostics/catalogue/files.js';
import { projectMessages } from '../../base/diagnostics/catalogue/project.js';
import { DiagnosticError, type Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { displayPath } from '../../base/file-system.js';
import type { FileState } from '../../base/generated-files.js';
import { packageRoot } from '../../base/package-root.js';
import type { ProjectFile } from './project-file.js';

interface Report {
  readonly files?: readonly FileState[];
  readonly diagnostics: readonly Diagnostic[];
}

/** As `generateSchema`, but through `gs conf schema` in a process of its own. */
export async function runSchemaProcess(
  { root, app }: ProjectFile,
  output: string,
  { isCheck = false, nodeOptions = [] }: { isCheck?: boolean; nodeOptions?: readonly string[] },
): Promise<{ files: FileState[]; warnings: Diagnostic[] }> {
  const cli = path.join(packageRoot, 'bin', 'gs.js');
  const args = [
    cli,
    'conf',
    'schema',
    '--output',
    output,
    '--json',
    ...(isCheck ? ['--check'] : []),
  ];
  const { stdout, stderr } = await execa(process.execPath, [...nodeOptions, ...args], {
    cwd: root,
    reject: false,
    stdin: 'ignore',
  });

  let report: Report;
  try {
    report = JSON.parse(stdout) as Report;
  } catch {
    throw new DiagnosticError([
      projectMessages.badApp({
        path: displayPath(app),
        reason: `stopped before its configuration schema was written:\n${stderr}`,
      }),
    ]);
  }
  if (!report.files) throw new DiagnosticError(report.diagnostics);
  return {
    files: report.files.map((file) => ({ ...file, path: path.resolve(root, file.path) })),
    // The caller reports drift, together with that of the other generators.
    warnings: report.diagnostics.filter(({ code }) => code !== fileMessages.drift.code),
  };
}
