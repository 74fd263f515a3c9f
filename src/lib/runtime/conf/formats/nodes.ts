// What the nested formats parse into, and the one walk that turns that into assignments.
import { confMessages } from '../../../base/diagnostics/catalogue/conf.js';
import { DiagnosticError, type Diagnostic } from '../../../base/diagnostics/diagnostic.js';
import type { SourceFile } from '../../../base/source-file.js';
import type { Assignment, Document } from '../document.js';
import { formatKey, toPath, type Path } from '../keys.js';
import { LIMITS } from '../limits.js';
import { describeOrigin, locateOrigin, safeLocation, type Layer, type Origin } from '../origin.js';

export type ConfNode = { readonly offset?: number } & (
  | { readonly kind: 'value'; readonly text: string; readonly isQuoted: boolean }
  | { readonly kind: 'null' }
  | { readonly kind: 'list'; readonly items: readonly ConfNode[] }
  | { readonly kind: 'map'; readonly entries: readonly ConfEntry[] }
);

export interface ConfEntry {
  readonly key: string;
  readonly offset?: number;
  readonly node: ConfNode;
}

/** What a reader is given. It adds what it finds wrong to `diagnostics`, and reads on if it can. */
export interface Reading {
  readonly file: SourceFile;
  readonly layer: Layer;
  readonly diagnostics: Diagnostic[];
}

export function originIn({ file, layer }: Reading, offset?: number): Origin {
  return offset === undefined
    ? { layer, name: file.path }
    : { layer, name: file.path, file, offset };
}

export function reportSyntax(
  reading: Reading,
  format: string,
  reason: string,
  offset: number,
): void {
  const { file, diagnostics } = reading;
  const isPasted = file.locate(offset).lineText?.includes('\u00a0');
  const hint = isPasted ? 'this line has a no-break space, which is not a space here' : undefined;
  diagnostics.push(confMessages.syntax({ format, reason, hint, at: safeLocation(file, offset) }));
}

/** Throws, since what passes a limit is not worth reading on. */
export function refuseOverLimit(what: string, limit: number, origin: Origin): never {
  const at = locateOrigin(origin);
  const place = at ? what : `${what} in ${origin.name}`;
  throw new DiagnosticError([confMessages.overLimit({ what: place, limit, at })]);
}

export function refuseNesting(origin: Origin): never {
  refuseOverLimit('the nesting', LIMITS.nesting, origin);
}

/** A file's empty key is a name, and not the root. */
export function pathOfFileKey(key: string): Path {
  return key === '' ? [key] : toPath(key);
}

export function checkPath(path: Path, origin: Origin): void {
  if (path.length > LIMITS.nesting) refuseNesting(origin);
  if (path.some((segment) => typeof segment === 'number' && segment > LIMITS.index)) {
    refuseOverLimit('a list index', LIMITS.index, origin);
  }
}

export function flatten(
  root: ConfNode,
  originAt: (offset?: number) => Origin,
  diagnostics: Diagnostic[],
): Document {
  const assignments: Assignment[] = [];
  const seen = new Map<string, Origin>();

  function isFirst(known: Map<string, Origin>, id: string, path: Path, origin: Origin): boolean {
    const other = known.get(id);
    if (!other) {
      known.set(id, origin);
      return true;
    }
    const first = describeOrigin(other);
    diagnostics.push(
      confMessages.duplicateKey({ key: formatKey(path), first, at: locateOrigin(origin) }),
    );
    return false;
  }

  function visit(node: ConfNode, path: Path, origin: Origin): void {
    checkPath(path, origin);
    if (node.kind === 'map' && node.entries.length > 0) {
      const names = new Map<string, Origin>();
      for (const { key, offset, node: child } of node.entries) {
        const inner = [...path, ...pathOfFileKey(key)];
        const place = originAt(offset);
        if (isFirst(names, key, inner, place)) visit(child, inner, place);
      }
    } else if (node.kind === 'list' && node.items.length > 0) {
      for (const [index, item] of node.items.entries()) {
        // An unset element would leave a hole in its list.
        const element: ConfNode =
          item.kind === 'null' ? { kind: 'value', text: '', isQuoted: true } : item;
        visit(element, [...path, index], originAt(item.offset));
      }
    } else if (node.kind !== 'value') {
      if (path.length > 0) assignments.push({ path, kind: node.kind, text: '', origin });
    } else if (isFirst(seen, formatKey(path), path, origin)) {
      assignments.push({ path, kind: 'value', text: node.text, origin, isQuoted: node.isQuoted });
    }
    if (assignments.length > LIMITS.values)
      refuseOverLimit('the number of values', LIMITS.values, origin);
  }

  if (root.kind === 'list' || root.kind === 'value') {
    const found = root.kind === 'list' ? 'a list' : 'a single value';
    diagnostics.push(confMessages.notAMap({ found, at: locateOrigin(originAt(root.offset)) }));
  } else {
    visit(root, [], originAt(root.offset));
  }
  return assignments;
}
