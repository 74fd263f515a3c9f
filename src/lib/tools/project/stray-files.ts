import fs from 'node:fs';
import path from 'node:path';
import { globSync } from 'tinyglobby';
import { projectMessages } from '../../base/diagnostics/catalogue/project.js';
import type { Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { displayPath } from '../../base/file-system.js';
import { hasGeneratedHeader } from '../../base/generated-files.js';
import type { ProjectFile } from './project-file.js';
import { findRoot } from './project-root.js';

const NOT_SOURCES = ['**/node_modules/**', '**/dist/**', '**/*.d.ts'];

/** Generated code that no entry keeps current, such as what stayed behind when an output moved. */
export function strayGeneratedFiles({ root, http, mock }: ProjectFile): Diagnostic[] {
  const outputs = new Set([...http, ...mock].map(({ output }) => output));
  if (outputs.size === 0) return [];
  const strays = new Set<string>();
  for (const name of globSync('**/*.ts', { cwd: root, ignore: NOT_SOURCES }).sort()) {
    const file = path.join(root, name);
    const folder = path.dirname(file);
    if (outputs.has(file) || outputs.has(folder) || findRoot(folder) !== root) continue;
    const text = fs.readFileSync(file, 'utf8');
    if (hasGeneratedHeader(text, 'gs http-gen')) strays.add(folder);
    if (hasGeneratedHeader(text, 'gs mock')) strays.add(file);
  }
  const hint = 'delete it, or add an entry for it to gs.json';
  return [...strays].map((stray) =>
    projectMessages.strayOutput({ path: displayPath(stray), hint }),
  );
}
