import type { Assignment, Document } from './document.js';
import { childKey, compareSegments, type Path, type Segment } from './keys.js';
import type { Origin } from './origin.js';

/** An assignment, or the loss of a value when its list was replaced. */
export type Change = Assignment | { readonly kind: 'removed'; readonly origin: Origin };

/** One key of the merged result. It may have a value and children at once. */
export class KeyNode {
  readonly key: string;
  readonly path: Path;
  readonly children = new Map<Segment, KeyNode>();
  readonly history: Change[] = [];
  /** The winner: a value, or an empty list or map. */
  current: Assignment | undefined;
  /** When the winner was set. Of two keys, the one from the later layer has the higher number. */
  setAt = 0;
  /** The documents that last set its value and its elements. */
  valueSource: Document | undefined;
  listSource: Document | undefined;
  /** The shape that a source last gave it, to compare the next one with. */
  shape:
    { readonly name: KeyShape; readonly origin: Origin; readonly source: Document } | undefined;

  constructor(key: string, path: Path) {
    this.key = key;
    this.path = path;
  }

  get value(): Assignment | undefined {
    return this.current?.kind === 'value' ? this.current : undefined;
  }

  /** Nodes stay for their history after their values have gone. */
  get isPresent(): boolean {
    if (this.current) return true;
    for (const child of this.children.values()) {
      if (child.isPresent) return true;
    }
    return false;
  }

  child(segment: Segment): KeyNode {
    let child = this.children.get(segment);
    if (!child) {
      child = new KeyNode(childKey(this.key, segment), [...this.path, segment]);
      this.children.set(segment, child);
    }
    return child;
  }

  find(path: Path): KeyNode | undefined {
    return path.reduce<KeyNode | undefined>((node, segment) => node?.children.get(segment), this);
  }

  segments(): Segment[] {
    const present = [...this.children].filter(([, child]) => child.isPresent);
    return present.map(([segment]) => segment).sort(compareSegments);
  }

  /** This node and those below it that hold a value or are an empty list or map, sorted. */
  leaves(found: KeyNode[] = []): KeyNode[] {
    const segments = this.children.size > 0 ? this.segments() : [];
    if (this.value || (this.current && segments.length === 0)) found.push(this);
    for (const segment of segments) this.child(segment).leaves(found);
    return found;
  }

  /** The values at and below this node that pass `test`, in no order. */
  valuesWhere(test: (value: Assignment) => boolean, found: Assignment[] = []): Assignment[] {
    if (this.value && test(this.value)) found.push(this.value);
    for (const child of this.children.values()) child.valuesWhere(test, found);
    return found;
  }

  /** Where the first of its leaves was set. */
  get firstOrigin(): Origin | undefined {
    const [first] = this.value ? [] : this.segments();
    return first === undefined ? this.current?.origin : this.child(first).firstOrigin;
  }
}

export type KeyShape = 'value' | 'list' | 'map';
