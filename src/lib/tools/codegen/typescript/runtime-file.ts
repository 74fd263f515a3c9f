// Copies the declarations of src/lib/wire that generated code reaches into one runtime.ts.
import fs from 'node:fs';
import path from 'node:path';
import { packageRoot } from '../../../base/package-root.js';

/** The build writes this, with scripts/wire-parts.js. */
const PARTS_FILE = path.join(packageRoot, 'dist', 'wire-parts.json');

interface Part {
  readonly name: string;
  readonly text: string;
  /** The indexes of the parts that it refers to. */
  readonly uses: readonly number[];
}

export function emitRuntime(usedNames: ReadonlySet<string>): string {
  const parts = JSON.parse(fs.readFileSync(PARTS_FILE, 'utf8')) as Part[];
  const reached = new Set(parts.flatMap(({ name }, index) => (usedNames.has(name) ? [index] : [])));
  // The loop also visits what it adds.
  for (const index of reached) {
    for (const used of parts[index]?.uses ?? []) reached.add(used);
  }
  const texts = parts.filter((_part, index) => reached.has(index)).map(({ text }) => text);
  return `${texts.join('\n\n')}\n`;
}
