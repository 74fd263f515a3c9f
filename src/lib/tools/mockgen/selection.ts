import { ts } from 'ts-morph';
import { mockMessages } from '../../base/diagnostics/catalogue/mock.js';
import { DiagnosticError } from '../../base/diagnostics/diagnostic.js';
import { didYouMean } from '../../base/suggest.js';
import { packageOf } from '../ts-program/package-json.js';
import type { InputModule } from '../ts-program/user-program.js';
import { ownName, type Exported } from './exports.js';
import { hasCallable, isClient, shapeOf, type Shape } from './shape.js';

export interface Selected {
  readonly exported: Exported;
  /** Missing only for a type that the filter named, and that is no object type. */
  readonly shape: Shape | undefined;
  readonly isNamed: boolean;
}

const SEARCH_HINT =
  "name its file; a folder's subfolders are searched only by a glob such as 'src/**/*.ts'";
const { Interface, TypeAlias, Class } = ts.SymbolFlags;

interface Criteria {
  readonly modules: readonly InputModule[];
  /** `A,B` for only those, and `!A` for all but that. */
  readonly filter?: string | undefined;
  /** Whether a class that is neither abstract nor named is mocked. */
  readonly classes: boolean;
}

/** The types to mock. */
export function select(
  checker: ts.TypeChecker,
  all: Iterable<Exported>,
  { modules, filter = '', classes }: Criteria,
): Selected[] {
  const types = [...all].filter(isType);
  const { named, excluded, takesTheRest } = parseFilter(filter);

  const known = new Set(types.flatMap(namesOf));
  const unknown = [...named, ...excluded].filter((name) => !known.has(name));
  if (unknown.length > 0) {
    throw new DiagnosticError(
      unknown.map((name) =>
        mockMessages.unknownType({ name, hint: didYouMean(name, known) ?? SEARCH_HINT }),
      ),
    );
  }

  const inputPackages = new Set(modules.map(({ symbol }) => packageFolderOf(symbol)));
  const isOwn = ({ symbol, module }: Exported): boolean =>
    module.specifier !== undefined || inputPackages.has(packageFolderOf(symbol));
  const isUsual = (exported: Exported): boolean =>
    (classes || !isConcreteClass(exported.symbol)) && isOwn(exported);

  return types.flatMap((exported) => {
    const isIn = (list: string[]): boolean => namesOf(exported).some((name) => list.includes(name));
    const isNamed = isIn(named);
    if (!isNamed && (!takesTheRest || isIn(excluded) || !isUsual(exported))) return [];
    const shape = shapeOf(checker, exported.symbol);
    const isWanted = isNamed || (shape && isWorthMocking(checker, shape));
    return isWanted ? [{ exported, shape, isNamed }] : [];
  });
}

/** Every type that `select` may look at under this filter. */
export function candidatesAmong(all: Iterable<Exported>, filter = ''): ts.Symbol[] {
  const { named, takesTheRest } = parseFilter(filter);
  return [...all]
    .filter(isType)
    .filter((exported) => takesTheRest || namesOf(exported).some((name) => named.includes(name)))
    .map(({ symbol }) => symbol);
}

function isType({ symbol }: Exported): boolean {
  return (symbol.flags & (Interface | TypeAlias | Class)) !== 0;
}

function namesOf(exported: Exported): string[] {
  return [ownName(exported), exported.names.join('.')];
}

function parseFilter(filter: string): {
  named: string[];
  excluded: string[];
  takesTheRest: boolean;
} {
  const terms = filter
    .split(',')
    .map((term) => term.trim())
    .filter(Boolean);
  const named = terms.filter((term) => !term.startsWith('!'));
  const excluded = terms.filter((term) => term.startsWith('!')).map((term) => term.slice(1).trim());
  return { named, excluded, takesTheRest: named.length === 0 || excluded.length > 0 };
}

function packageFolderOf({ declarations = [] }: ts.Symbol): string | undefined {
  return packageOf(declarations[0]?.getSourceFile().fileName ?? '')?.folder;
}

/** A record that holds a value object or two is data. One that holds only clients is not. */
function isWorthMocking(checker: ts.TypeChecker, shape: Shape): boolean {
  const { members, missingParent } = shape;
  if (hasCallable(shape) || missingParent) return true;
  return (
    members.length > 0 && members.every(({ type }) => !type.isClass() && isClient(checker, type))
  );
}

function isConcreteClass({ declarations = [] }: ts.Symbol): boolean {
  return declarations.some(
    (node) =>
      ts.isClassLike(node) && !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Abstract),
  );
}
