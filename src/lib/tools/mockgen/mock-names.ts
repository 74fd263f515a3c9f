import path from 'node:path';
import { pascalCase } from '../../base/casing.js';
import { groupBy } from '../../base/group-by.js';
import { ownName, type Exported } from './exports.js';

/** What each type's mock is called, before `MockImpl`. Types of one name are told apart. */
export function mockNames(all: readonly Exported[]): Map<Exported, string> {
  const names = new Map<Exported, string>();
  for (const namesakes of groupBy(all, ownName).values()) {
    const byShortName = groupBy(namesakes, (exported) => shortName(exported, namesakes));
    for (const [name, rivals] of byShortName) {
      const prefixes = rivals.length > 1 ? differingParts(rivals.map(pathParts)) : undefined;
      for (const [index, exported] of rivals.entries()) {
        names.set(exported, prefixes ? `${prefixes[index]}${ownName(exported)}` : name);
      }
    }
  }
  return names;
}

/** With its namespace, or else its file or folder, where the name alone is not enough. */
function shortName(exported: Exported, namesakes: readonly Exported[]): string {
  const name = ownName(exported);
  if (namesakes.length === 1) return name;
  if (exported.names.length > 1) return pascalCase(exported.names.slice(0, -1).join('.')) + name;
  if (namesakes.filter(({ names }) => names.length === 1).length === 1) return name;
  const [folder = '', stem = ''] = pathParts(exported).slice(-2);
  const saysNothing = stem === 'Index' || stem === 'Types' || stem === name;
  return (saysNothing ? folder : stem) + name;
}

function pathParts({ symbol }: Exported): string[] {
  const { dir, name } = path.posix.parse(symbol.declarations?.[0]?.getSourceFile().fileName ?? '');
  return [...dir.split('/'), name].map(pascalCase);
}

/** Of the parts that not all paths share, the fewest, counted from the file, that tell them apart. */
function differingParts(paths: readonly (readonly string[])[]): string[] {
  const isShared = (position: number): boolean =>
    paths.every((parts) => position in parts && parts[position] === paths[0]?.[position]);
  let start = 0;
  while (isShared(start)) start++;
  const tails = paths.map((parts) => parts.slice(start));
  const differing = tails.map((parts) =>
    parts.filter((part) => !tails.every((other) => other.includes(part))),
  );
  return shortestUnique(differing) ?? shortestUnique(tails) ?? tails.map((parts) => parts.join(''));
}

function shortestUnique(paths: readonly (readonly string[])[]): string[] | undefined {
  const longest = Math.max(...paths.map((parts) => parts.length));
  for (let count = 1; count <= longest; count++) {
    const names = paths.map((parts) => parts.slice(-count).join(''));
    if (new Set(names).size === names.length) return names;
  }
  return undefined;
}
