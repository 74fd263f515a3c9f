import fs from 'node:fs';
import path from 'node:path';
import { projectMessages } from '../../base/diagnostics/catalogue/project.js';
import type { Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { readText } from '../../base/read-text.js';
import type { ProjectFile } from './project-file.js';

const ROUTES_FUNCTION = /(?<=^export function )(?:routes|[\w$]+Routes\$*)(?=[(<])/gm;

/**
 * A generated server has a function for each service's routes, and the compiler cannot tell that one
 * is never called. This warns if the app's `sources` name some of those functions, but not all.
 */
export function unservedRoutes({ http }: ProjectFile, sources: readonly string[]): Diagnostic[] {
  return http.flatMap(({ output }) => {
    const server = path.join(output, 'server.ts');
    if (!fs.existsSync(server)) return [];
    const file = readText(server);
    const functions = [...file.text.matchAll(ROUTES_FUNCTION)];
    if (functions.length < 2) return [];

    const handWritten = sources.filter((source) => path.dirname(source) !== output);
    const words = new Set(
      handWritten.flatMap((each) => readText(each).text.match(/[\w$]+/g) ?? []),
    );
    const unused = functions.filter(([name]) => !words.has(name));
    if (unused.length === functions.length) return [];
    const hint =
      'pass its result to router.service(); if another app serves these rpcs, name the function in a comment to silence this warning';
    return unused.map(({ 0: name, index }) =>
      projectMessages.unservedRoutes({ name, hint, at: file.locate(index, index + name.length) }),
    );
  });
}
