import { createFilesMatcher, getTsconfig, parseTsconfig } from 'get-tsconfig';
import fs from 'node:fs';
import path from 'node:path';
import { mockMessages } from '../../base/diagnostics/catalogue/mock.js';
import { DiagnosticError } from '../../base/diagnostics/diagnostic.js';
import { displayPath } from '../../base/file-system.js';

/** The tsconfig that governs `file`: the given or the nearest one, or a project that it refers to. */
export function tsconfigFor(file: string, given: string | undefined): string | undefined {
  return usingTsconfig(given ?? 'tsconfig.json', () => {
    const start = given === undefined ? getTsconfig(path.dirname(file))?.path : path.resolve(given);
    if (start === undefined) return undefined;
    const candidates = new Set([start]);
    for (const candidate of candidates) {
      const config = parseTsconfig(candidate);
      if (createFilesMatcher({ path: candidate, config })(file)) return candidate;
      for (const reference of config.references ?? []) {
        const target = path.resolve(path.dirname(candidate), reference.path);
        const found = target.endsWith('.json') ? target : path.join(target, 'tsconfig.json');
        if (fs.existsSync(found)) candidates.add(found);
      }
    }
    return start;
  });
}

export function usingTsconfig<Result>(file: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const reason = (error as Error).message;
    throw new DiagnosticError([mockMessages.badConfig({ path: displayPath(file), reason })]);
  }
}
