// What an import loses, and what it finds wrong with the document.
import { importMessages } from '../../base/diagnostics/catalogue/import.js';
import type { Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { oneLine } from '../../base/one-line.js';
import type { Node } from './document/node.js';

const LONGEST_QUOTE = 80;

/** A way in which the IDL differs from the document. */
export interface Loss {
  readonly node: Node;
  readonly reason: string;
}

/** Thrown where an operation cannot be imported at all. */
export class Unimportable extends Error {
  readonly loss: Loss;

  constructor(node: Node, reason: string) {
    super(reason);
    this.loss = { node, reason };
  }
}

export class Findings {
  readonly warnings: Diagnostic[] = [];
  readonly #known = new Map<string, Loss>();

  /** Notes a loss of an operation or a declaration. One place and reason make one loss. */
  lose(owner: { readonly losses: Set<Loss> }, node: Node, reason: string): undefined {
    const key = `${node.id} ${reason}`;
    const loss = this.#known.get(key) ?? { node, reason };
    this.#known.set(key, loss);
    owner.losses.add(loss);
    return undefined;
  }

  /** Notes a mistake that changes nothing on the wire. */
  warn(node: Node, reason: string): undefined {
    this.warnings.push(importMessages.sloppy(describe({ node, reason })));
    return undefined;
  }
}

export function describe({ node, reason }: Loss): {
  reason: string;
  pointer: string;
  at: Node['location'];
} {
  return { reason, pointer: oneLine(node.pointer || '/'), at: node.location };
}

/** A text of the document, for a message. */
export function quoted(text: string): string {
  return `'${oneLine(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text)}'`;
}
