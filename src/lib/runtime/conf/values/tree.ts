import { confMessages } from '../../../base/diagnostics/catalogue/conf.js';
import type { Diagnostic } from '../../../base/diagnostics/types.js';
import { readJsonText } from '../formats/json-text.js';
import type { Assignment, Document } from '../model/document.js';
import { KeyNode, type KeyShape } from '../model/key-node.js';
import { findGap, splitByCommas } from '../model/lists.js';
import { describeOrigin, describeOwner, type Origin } from '../model/origin.js';
import { locateOrigin } from '../secrets/locations.js';

/** Logging levels are the one common case of a key with both a value and children. */
const MIXED_BY_DESIGN = 'logging.level.';

/** Merges documents, lowest first. */
export class Tree {
  readonly root = new KeyNode('', []);
  readonly errors: Diagnostic[] = [];
  readonly warnings: Diagnostic[] = [];
  /** Where sources disagree on whether a key is a value, a list or a map. */
  readonly shapeWarnings: Diagnostic[] = [];
  readonly #lists = new Set<KeyNode>();
  #clock = 0;

  /** With `patch`, an indexed key changes one element, and does not start a new list. */
  apply(document: Document, mode: 'replace' | 'patch' = 'replace'): void {
    for (const assignment of document) {
      const { path, kind, origin } = assignment;
      let node = this.root;
      for (const segment of path) {
        const isIndex = typeof segment === 'number';
        if (kind !== 'null') this.#noteShape(node, isIndex ? 'list' : 'map', origin, document);
        if (isIndex) this.#lists.add(node);
        if (isIndex && mode === 'patch') this.#spreadScalar(node, origin);
        else if (isIndex) startList(node, origin, document);
        node = node.child(segment);
      }
      if (kind !== 'null') this.#noteShape(node, kind, origin, document);
      assign(node, assignment, document);
      node.setAt = ++this.#clock;
    }
  }

  /** Lists that skip an element. Indexes that do not start at 0 may be the keys of a map. */
  gapWarnings(): Diagnostic[] {
    return [...this.#lists].flatMap((list) => {
      const segments = list.segments();
      const gap = findGap(segments);
      if (!gap || segments[0] !== 0) return [];
      const origin = list.child(gap.next).firstOrigin;
      const owner = describeOwner(list.key, origin);
      return confMessages.listGap({ owner, reason: gap.reason, at: locateOrigin(origin) });
    });
  }

  #noteShape(node: KeyNode, name: KeyShape, origin: Origin, source: Document): void {
    const { shape, key } = node;
    if (shape?.source === source) return;
    node.shape = { name, origin, source };
    // A value may stand for a list, with commas.
    if (!shape || (shape.name === 'map') === (name === 'map') || key.startsWith(MIXED_BY_DESIGN)) {
      return;
    }
    const at = locateOrigin(origin);
    const here = at ? name : `${name} from ${origin.name}`;
    const place = describeOrigin(shape.origin);
    this.shapeWarnings.push(
      confMessages.shapeConflict({ key, shape: here, other: shape.name, place, at }),
    );
  }

  /** Turns `a,b,c` or a JSON array into elements, so that one of them can change. */
  #spreadScalar(node: KeyNode, origin: Origin): void {
    const { value } = node;
    if (!value || node.segments().some((segment) => typeof segment === 'number')) return;
    if (value.text.includes('${') && !value.isLiteral) {
      const reason = 'comes from a placeholder, so one element of it cannot be changed';
      const hint = `${origin.name} must set the whole list`;
      const owner = describeOwner(node.key, value.origin);
      this.errors.push(
        confMessages.badValue({ owner, reason, hint, at: locateOrigin(value.origin) }),
      );
    }
    node.current = undefined;
    const json =
      value.text.trimStart().startsWith('[') && readJsonText({ ...value, path: node.path });
    if (json) return this.apply(json, 'patch');
    for (const [index, text] of splitByCommas(value.text).entries()) {
      const element = node.child(index);
      assign(element, { ...value, path: element.path, text }, []);
    }
  }
}

function assign(node: KeyNode, assignment: Assignment, source: Document): void {
  const { kind, origin } = assignment;
  if (kind === 'null') {
    if (node.listSource !== source) removeElements(node, origin);
    if (node.current?.kind !== 'map') node.current = undefined;
  } else if (kind === 'map') {
    node.current ??= assignment;
  } else {
    if (node.listSource !== source) removeElements(node, origin);
    node.current = assignment;
    node.valueSource = source;
  }
  node.history.push(assignment);
}

function startList(node: KeyNode, origin: Origin, source: Document): void {
  if (node.listSource === source) return;
  node.listSource = source;
  removeElements(node, origin);
  if (node.valueSource !== source) removeValue(node, origin);
}

function removeElements(node: KeyNode, origin: Origin): void {
  for (const [segment, child] of node.children) {
    if (typeof segment === 'number') removeAll(child, origin);
  }
}

function removeAll(node: KeyNode, origin: Origin): void {
  removeValue(node, origin);
  node.shape = undefined;
  for (const child of node.children.values()) removeAll(child, origin);
}

function removeValue(node: KeyNode, origin: Origin): void {
  if (node.current) node.history.push({ kind: 'removed', origin });
  node.current = undefined;
}
