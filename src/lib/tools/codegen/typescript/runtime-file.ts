// Joins the modules of src/lib/wire that the generated code needs into one runtime.ts.
import fs from 'node:fs';
import path from 'node:path';
import { packageRoot } from '../../../base/package-root.js';
import { normalizeLineEnds } from '../../../base/source-file.js';

const TEMPLATES = path.join(packageRoot, 'src', 'lib', 'wire');
const IMPORT = /^import [^;]+ from '\.\/([\w-]+)\.js';\n/gm;
const EXPORT = /^export (?:async )?[a-z]+\*? (\w+)/gm;

interface Part {
  readonly body: string;
  readonly imports: readonly string[];
  readonly exports: readonly string[];
}

function readParts(): Map<string, Part> {
  const parts = new Map<string, Part>();
  for (const file of fs.readdirSync(TEMPLATES).sort()) {
    const text = normalizeLineEnds(fs.readFileSync(path.join(TEMPLATES, file), 'utf8'));
    const captures = (pattern: RegExp): string[] =>
      [...text.matchAll(pattern)].map((match) => match[1] ?? '');
    const body = text.replace(IMPORT, '').trim();
    parts.set(path.parse(file).name, {
      body,
      imports: captures(IMPORT),
      exports: captures(EXPORT),
    });
  }
  return parts;
}

/** Each part comes after those that it imports. */
export function emitRuntime(usedNames: ReadonlySet<string>): string {
  const parts = readParts();
  const included = new Set<Part>();

  function include(part: Part | undefined): void {
    if (!part || included.has(part)) return;
    for (const name of part.imports) include(parts.get(name));
    included.add(part);
  }

  for (const part of parts.values()) {
    if (part.exports.some((name) => usedNames.has(name))) include(part);
  }
  return `${[...included].map((part) => part.body).join('\n\n')}\n`;
}
