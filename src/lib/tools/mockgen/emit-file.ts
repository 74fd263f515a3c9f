import { ts } from 'ts-morph';
import { mockMessages } from '../../base/diagnostics/catalogue/mock.js';
import type { Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { generatedHeader } from '../../base/generated-files.js';
import { NameScope } from '../emit/typescript-names.js';
import { locate } from '../ts-program/locate.js';
import type { UserProgram } from '../ts-program/user-program.js';
import { emitMock, type EmittedMock } from './emit-mock.js';
import { ownName, type Exported } from './exports.js';
import { Imports, madeUpNamesIn } from './imports.js';
import { mockNames } from './mock-names.js';
import { NestedMocks } from './nested-mocks.js';
import { References, RUNTIME } from './references.js';
import type { Selected } from './selection.js';
import { Unmockable } from './shape.js';
import { GENERATOR } from './sources.js';

export function emitFile(
  userProgram: UserProgram,
  inputs: ReadonlyMap<ts.Symbol, Exported>,
  selected: readonly Selected[],
): { text: string; count: number; diagnostics: Diagnostic[] } {
  const names = new NameScope([RUNTIME]);
  const imports = new Imports(userProgram, names);
  const checker = userProgram.program.getTypeChecker();
  const references = new References(checker, imports, names, inputs);
  const nestedMocks = new NestedMocks(checker, names, references);
  const baseNames = mockNames(selected.map(({ exported }) => exported));
  const diagnostics: Diagnostic[] = [];

  const mocks = selected.flatMap(({ exported, shape, isNamed }): EmittedMock[] => {
    try {
      if (!shape) throw new Unmockable('it is not an object type');
      if (shape.missingParent) {
        throw new Unmockable(`its parent ${shape.missingParent} cannot be found`);
      }
      const name = names.take(`${baseNames.get(exported)}MockImpl`);
      return [emitMock(name, { exported, shape }, references, nestedMocks)];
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
  const helpers = new Map([...nestedMocks.declarations(), ...references.copies]);
  const body = [...usedHelpers(helpers, code), code].join('\n\n');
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

/** A type that was passed over may have left helpers behind, which would be unused declarations. */
function usedHelpers(helpers: ReadonlyMap<string, string>, code: string): string[] {
  const texts = new Set([code]);
  for (const text of texts) {
    for (const name of madeUpNamesIn(text)) texts.add(helpers.get(name) ?? code);
  }
  return [...texts].slice(1);
}
