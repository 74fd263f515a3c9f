// What the nested formats parse into, and the one walk that turns that into assignments.
import { confMessages } from '../../../base/diagnostics/catalogue/conf.js';
import type { Diagnostic } from '../../../base/diagnostics/types.js';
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
  /** Tells apart keys that give the same path but are written differently. By default `key`. */
  readonly spelling?: string;
  readonly offset?: number;
  readonly node: ConfNode;
}

interface Seen {
  /** A value's text, or a list's length. */
  readonly content: string | number;
  readonly origin: Origin;
}

export function flatten(
  root: ConfNode,
  originAt: (offset?: number) => Origin,
  diagnostics: Diagnostic[],
): Document {
  const assignments: Assignment[] = [];
  const values = new Map<string, Seen>();
  const lists = new Map<string, Seen>();
  const forms = new Map<string, Seen>();

  function reportDuplicate(path: Path, origin: Origin, other: Origin, hint?: string): void {
    const [key, first, at] = [formatKey(path), describeOrigin(other), locateOrigin(origin)];
    diagnostics.push(confMessages.duplicateKey({ key, first, hint, at }));
  }

  /** A key may be written both dotted and nested, if both say the same. */
  function compare(known: Map<string, Seen>, path: Path, seen: Seen): 'first' | 'same' | 'other' {
    const key = formatKey(path);
    const first = known.get(key);
    if (!first) {
      known.set(key, seen);
      return 'first';
    }
    if (first.content === seen.content) return 'same';
    reportDuplicate(path, seen.origin, first.origin, 'the two have different values');
    return 'other';
  }

  /** A null, an empty list, a list and a value do not agree either. Such files have always loaded. */
  function compareForm(node: ConfNode, path: Path, origin: Origin): void {
    const key = formatKey(path);
    const content = node.kind === 'list' && node.items.length === 0 ? 'empty list' : node.kind;
    const first = forms.get(key);
    if (!first) forms.set(key, { content, origin });
    if (!first || first.content === content) return;
    const hint = `keep either the ${first.content} or the ${content}`;
    const details = { key, first: describeOrigin(first.origin), hint, at: locateOrigin(origin) };
    diagnostics.push({ ...confMessages.duplicateKey(details), severity: 'warning' });
  }

  function visit(node: ConfNode, path: Path, origin: Origin): void {
    checkPath(path, origin);
    if (node.kind !== 'map') compareForm(node, path, origin);
    if (node.kind === 'map' && node.entries.length > 0) {
      const names = new Map<string, Origin>();
      for (const { key, spelling = key, offset, node: child } of node.entries) {
        const inner = [...path, ...pathOfFileKey(key)];
        const place = originAt(offset);
        const first = names.get(spelling);
        names.set(spelling, first ?? place);
        if (first) reportDuplicate(inner, place, first);
        else visit(child, inner, place);
      }
    } else if (node.kind === 'list' && node.items.length > 0) {
      if (compare(lists, path, { content: node.items.length, origin }) === 'other') return;
      for (const [index, item] of node.items.entries()) {
        // An unset element would leave a hole in its list.
        const element: ConfNode =
          item.kind === 'null' ? { kind: 'value', text: '', isQuoted: true } : item;
        visit(element, [...path, index], originAt(item.offset));
      }
    } else if (node.kind !== 'value') {
      if (path.length > 0) assignments.push({ path, kind: node.kind, text: '', origin });
    } else if (compare(values, path, { content: node.text, origin }) === 'first') {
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
