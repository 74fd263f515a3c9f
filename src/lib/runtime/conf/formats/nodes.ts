// What the nested formats parse into, and the one walk that turns that into assignments.
import { confMessages } from '../../../base/diagnostics/catalogue/conf.js';
import type { Diagnostic } from '../../../base/diagnostics/diagnostic.js';
import type { Assignment, Document } from '../model/document.js';
import { formatKey, pathOfFileKey, type Path } from '../model/keys.js';
import { describeOrigin, type Origin } from '../model/origin.js';
import { locateOrigin } from '../secrets/locations.js';
import { checkPath, checkValueCount } from './limit-checks.js';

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
    checkValueCount(assignments.length, origin);
  }

  if (root.kind === 'list' || root.kind === 'value') {
    const found = root.kind === 'list' ? 'a list' : 'a single value';
    diagnostics.push(confMessages.notAMap({ found, at: locateOrigin(originAt(root.offset)) }));
  } else {
    visit(root, [], originAt(root.offset));
  }
  return assignments;
}
