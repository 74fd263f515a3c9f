import path from 'node:path';
import { ts } from 'ts-morph';
import { mockMessages } from '../../base/diagnostics/catalogue/mock.js';
import type { Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { generatedHeader } from '../../base/generated-files.js';
import { groupBy } from '../../base/group-by.js';
import { NameScope } from '../emit/typescript-names.js';
import { pascalCase } from '../../base/casing.js';
import { locate } from '../ts-program/locate.js';
import type { UserProgram } from '../ts-program/user-program.js';
import { emitMock, type EmittedMock } from './emit-mock.js';
import { ownName, type Exported } from './exports.js';
import { Imports, madeUpNamesIn } from './imports.js';
import { References, RUNTIME } from './references.js';
import type { Selected } from './selection.js';
import { demandMockable, Unmockable } from './shape.js';
import { GENERATOR } from './sources.js';

export function emitFile(
  userProgram: UserProgram,
  inputs: ReadonlyMap<ts.Symbol, Exported>,
  selected: readonly Selected[],
): { text: string; count: number; diagnostics: Diagnostic[] } {
  const names = new NameScope([RUNTIME]);
  const imports = new Imports(userProgram, names);
  const references = new References(userProgram.program.getTypeChecker(), imports, names, inputs);
  const baseName = namer(selected.map(({ exported }) => exported));
  const diagnostics: Diagnostic[] = [];

  const mocks = selected.flatMap(({ exported, shape, isNamed }): EmittedMock[] => {
    try {
      if (!shape) throw new Unmockable('it is not an object type');
      demandMockable(shape);
      return [emitMock(names.take(`${baseName(exported)}MockImpl`), exported, shape, references)];
    } catch (error) {
      if (!(error instanceof Unmockable)) throw error;
      const node = ts.getNameOfDeclaration(exported.symbol.declarations?.[0]);
      const at = node && locate(node);
      const message = isNamed ? mockMessages.cannotMock : mockMessages.passedOver;
      diagnostics.push(message({ name: ownName(exported), reason: error.message, at }));
      return [];
    }
  });

  const code = mocks.map((mock) => mock.code).join('\n');
  const body = [...usedCopies(references.copies, code), code].join('\n\n');
  const values = mocks.flatMap((mock) => mock.values);
  const lines = [
    `// ${generatedHeader(GENERATOR)}`,
    '/* eslint-disable */',
    '',
    `import * as ${RUNTIME} from 'gs-toolchain/mock';`,
    ...imports.linesFor(body, values),
  ];
  return { text: `${lines.join('\n')}\n\n${body}`, count: mocks.length, diagnostics };
}

/** Types of one name are told apart by their namespace, or else by their file. */
function namer(all: readonly Exported[]): (exported: Exported) => string {
  const byName = groupBy(all, ownName);

  return (exported) => {
    const name = ownName(exported);
    const namesakes = byName.get(name) ?? [];
    if (namesakes.length === 1) return name;
    if (exported.names.length > 1) return pascalCase(exported.names.slice(0, -1).join('.')) + name;
    if (namesakes.filter(({ names }) => names.length === 1).length === 1) return name;
    const file = path.parse(exported.symbol.declarations?.[0]?.getSourceFile().fileName ?? '');
    const stem = pascalCase(file.name);
    const saysNothing = stem === 'Index' || stem === 'Types' || stem === name;
    return (saysNothing ? pascalCase(path.basename(file.dir)) : stem) + name;
  };
}

/** A type that was passed over may have left copies behind, which would be unused declarations. */
function usedCopies(copies: ReadonlyMap<string, string>, code: string): string[] {
  const texts = new Set([code]);
  for (const text of texts) {
    for (const name of madeUpNamesIn(text)) texts.add(copies.get(name) ?? code);
  }
  return [...texts].slice(1);
}
