import type { Location } from '../../../base/diagnostics/diagnostic.js';
import { SourceFile } from '../../../base/source-file.js';
import type { Node } from '../document/node.js';
import type { Owner } from './draft.js';

/** A line of IDL, and what it was made from. */
export interface Line {
  readonly text: string;
  readonly node?: Node;
  readonly owner?: Owner;
}

/** IDL that was made from a document. Its places are those of the document. */
export class IdlFile extends SourceFile {
  /** The rpc or the declaration at each place that has been given out. */
  readonly owners = new WeakMap<Location, Owner>();
  readonly #lines: readonly Line[];

  constructor(name: string, lines: readonly Line[]) {
    super(name, lines.map(({ text }) => `${text}\n`).join(''));
    this.#lines = lines;
  }

  override locate(start: number, end?: number): Location {
    const own = super.locate(start, end);
    const { node, owner } = this.#lines[own.line - 1] ?? {};
    const location = (node ?? owner?.node)?.location ?? own;
    if (owner) this.owners.set(location, owner);
    return location;
  }
}
