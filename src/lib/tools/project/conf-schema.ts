// `gs conf schema`, and its part in `gs gen` and `gs check`.
import { DiagnosticError, hasErrors } from '../../base/diagnostics/diagnostic.js';
import type { Diagnostic } from '../../base/diagnostics/types.js';
import {
  compareOutput,
  generatedHeader,
  writeOutput,
  type FileState,
  type GeneratedOutput,
} from '../../base/generated-files.js';
import { toPath } from '../../runtime/conf/model/keys.js';
import { toJsonSchema } from '../conf/schema/json-schema.js';
import { toMarkdown } from '../conf/schema/markdown.js';
import { loadApp, type LoadedApp } from './load-app.js';
import type { ProjectFile } from './project-file.js';

const GENERATOR = 'gs conf schema';

export type SchemaFormat = 'json' | 'markdown';

export async function describeConfig(
  project: ProjectFile,
  app: LoadedApp,
  format: SchemaFormat,
): Promise<{ text: string; warnings: readonly Diagnostic[] }> {
  const { keys, helpers, diagnostics } = await app.describe({ cwd: project.root });
  if (hasErrors(diagnostics)) throw new DiagnosticError(diagnostics);
  if (format === 'markdown') return { text: toMarkdown(keys), warnings: diagnostics };
  const schema = {
    $schema: 'http://json-schema.org/draft-07/schema#',
    $comment: generatedHeader(GENERATOR),
    ...toJsonSchema(keys, [...helpers, ...project.ignoreKeys.map(toPath)]),
  };
  return { text: `${formatJson(schema)}\n`, warnings: diagnostics };
}

/** Loads the app into this process, and writes its schema to `file`. A check only compares it. */
export async function generateSchema(
  project: ProjectFile,
  file: string,
  { isCheck }: { isCheck: boolean },
): Promise<{ files: FileState[]; warnings: readonly Diagnostic[] }> {
  const { output, warnings } = await planSchema(project, await loadApp(project), file);
  return { files: isCheck ? compareOutput(output) : writeOutput(output), warnings };
}

/** What `file` should contain. Its extension gives the format. */
export async function planSchema(
  project: ProjectFile,
  app: LoadedApp,
  file: string,
): Promise<{ output: GeneratedOutput; warnings: readonly Diagnostic[] }> {
  const format = formatFor(file);
  const { text, warnings } = await describeConfig(project, app, format);
  return { output: schemaOutput(file, text, format), warnings };
}

export function formatFor(file: string | undefined): SchemaFormat {
  return file?.endsWith('.md') ? 'markdown' : 'json';
}

export function schemaOutput(file: string, text: string, format: SchemaFormat): GeneratedOutput {
  const header = format === 'markdown' ? `<!-- ${generatedHeader(GENERATOR)} -->\n\n` : '';
  return { generator: GENERATOR, files: [{ path: file, content: header + text }] };
}

/** A list or an object of plain values takes one line if it is short, which halves the file. */
function formatJson(value: unknown): string {
  // No JSON string holds a line break, so these brackets are the structure's own.
  return JSON.stringify(value, null, 2).replace(/[[{]\n(?:.*[^[{\n]\n)+? *[\]}]/g, (block) => {
    const line = block.replace(/,\n */g, ', ').replace(/\n */g, '');
    return line.length <= 100 ? line : block;
  });
}
