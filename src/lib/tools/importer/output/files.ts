// Names the declarations, and puts each into the file of the one tag that uses it, or a shared one.
import { groupBy } from '../../../base/group-by.js';
import type { Document } from '../document/document.js';
import { quoted, type Findings } from '../findings.js';
import { reachedBy, type Declaration, type Owner, type Rpc, type Scheme } from './draft.js';
import { IdlFile } from './idl-file.js';
import { fileStem, Names, typeName } from './names.js';
import { printDeclaration, printScheme, printService } from './print.js';

const SHARED_FILES = ['auth', 'errors', 'types'];

export interface Draft {
  readonly document: Document;
  readonly findings: Findings;
  readonly rpcs: readonly Rpc[];
  readonly schemes: readonly Scheme[];
  /** What uses the named schemas that no operation uses. */
  readonly rest: Owner;
}

export function layOut({ document, findings, rpcs, schemes, rest }: Draft): IdlFile[] {
  const groups = [...groupBy(rpcs, ({ tag }) => tag)].map(([tag, own]) => ({
    tag,
    own,
    reached: reachedBy(own),
  }));
  const unused = reachedBy([rest]);
  const users = new Map<Declaration, number>();
  for (const declaration of [...groups.flatMap(({ reached }) => [...reached]), ...unused]) {
    users.set(declaration, (users.get(declaration) ?? 0) + 1);
  }
  giveNames([...users.keys()], findings);

  const docs = new Map(
    document.root.items('tags').map((tag) => [tag.text('name'), tag.text('description')]),
  );
  const [serviceNames, fileNames] = [new Names(), new Names(SHARED_FILES)];
  const files = groups.map(({ tag, own, reached }) => {
    const service =
      tag === undefined
        ? undefined
        : { name: serviceNames.take(typeName(tag, 'Service')), tag, doc: docs.get(tag) };
    const stem = fileStem(service?.name ?? 'api');
    const declarations = [...reached].filter((declaration) => users.get(declaration) === 1);
    const lines = [...printService(service, own), ...declarations.flatMap(printDeclaration)];
    return new IdlFile(`${fileNames.take(stem, `${stem}-api`)}.idl`, lines);
  });

  const shared = [...users]
    .filter(([declaration, count]) => count > 1 || unused.has(declaration))
    .map(([declaration]) => declaration);
  const linesOf = {
    auth: schemes.flatMap(printScheme),
    errors: shared.filter(({ keyword }) => keyword === 'error').flatMap(printDeclaration),
    types: shared.filter(({ keyword }) => keyword !== 'error').flatMap(printDeclaration),
  };
  const others = Object.entries(linesOf).filter(([, lines]) => lines.length > 0);
  const all = [...files, ...others.map(([stem, lines]) => new IdlFile(`${stem}.idl`, lines))];
  // A project needs a file, even if it is empty.
  return all.length > 0 ? all : [new IdlFile('api.idl', [])];
}

function giveNames(declarations: readonly Declaration[], findings: Findings): void {
  const inResponses = new Set(
    declarations.filter(({ side }) => side === 'response').map(({ key }) => key),
  );
  const isSecondHalf = ({ side, key }: Declaration): boolean =>
    side === 'request' && inResponses.has(key);
  const rankOf = (each: Declaration): number => (each.isNamed ? 0 : 2) + Number(isSecondHalf(each));
  const names = new Names();
  for (const declaration of declarations.toSorted((a, b) => rankOf(a) - rankOf(b))) {
    const wanted = isSecondHalf(declaration) ? `${declaration.name}Input` : declaration.name;
    declaration.name = names.take(wanted, declaration.otherName);
    if (declaration.isNamed && !isSecondHalf(declaration) && declaration.name !== wanted) {
      findings.warn(
        declaration.node,
        `another schema is also called ${quoted(wanted)}, so this one is renamed to ${declaration.name}`,
      );
    }
  }
}
