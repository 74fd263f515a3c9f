import { ts } from 'ts-morph';
import { mockMessages } from '../../base/diagnostics/catalogue/mock.js';
import { DiagnosticError } from '../../base/diagnostics/diagnostic.js';
import { didYouMean } from '../../base/suggest.js';
import { ownName, type Exported } from './exports.js';
import { hasCallable, shapeOf, type Shape } from './shape.js';

export interface Selected {
  readonly exported: Exported;
  /** Missing only for a type that the filter named, and that is no object type. */
  readonly shape: Shape | undefined;
  readonly isNamed: boolean;
}

const SEARCH_HINT =
  "name its file; a folder's subfolders are searched only by a glob such as 'src/**/*.ts'";
const { Interface, TypeAlias, Class } = ts.SymbolFlags;

/** The types to mock. `filter` is `A,B` for only those, and has `!A` for all but that. */
export function select(checker: ts.TypeChecker, all: Iterable<Exported>, filter = ''): Selected[] {
  const types = [...all].filter(({ symbol }) => symbol.flags & (Interface | TypeAlias | Class));
  const namesOf = (exported: Exported): string[] => [ownName(exported), exported.names.join('.')];
  const terms = filter
    .split(',')
    .map((term) => term.trim())
    .filter(Boolean);
  const named = terms.filter((term) => !term.startsWith('!'));
  const excluded = terms.filter((term) => term.startsWith('!')).map((term) => term.slice(1).trim());

  const known = new Set(types.flatMap(namesOf));
  const unknown = [...named, ...excluded].filter((name) => !known.has(name));
  if (unknown.length > 0) {
    throw new DiagnosticError(
      unknown.map((name) =>
        mockMessages.unknownType({ name, hint: didYouMean(name, known) ?? SEARCH_HINT }),
      ),
    );
  }

  const takesTheRest = named.length === 0 || excluded.length > 0;
  return types.flatMap((exported) => {
    const isIn = (list: string[]): boolean => namesOf(exported).some((name) => list.includes(name));
    const isNamed = isIn(named);
    if (!isNamed && (!takesTheRest || isIn(excluded) || isConcreteClass(exported.symbol)))
      return [];
    const shape = shapeOf(checker, exported.symbol);
    const isWanted = isNamed || (shape && (hasCallable(shape) || shape.missingParent));
    return isWanted ? [{ exported, shape, isNamed }] : [];
  });
}

function isConcreteClass({ declarations = [] }: ts.Symbol): boolean {
  return declarations.some(
    (node) =>
      ts.isClassLike(node) && !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Abstract),
  );
}
