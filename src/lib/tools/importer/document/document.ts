// A document, and the files that its references lead to.
import path from 'node:path';
import { importMessages } from '../../../base/diagnostics/catalogue/import.js';
import {
  DiagnosticError,
  diagnosticsOf,
  type Diagnostic,
} from '../../../base/diagnostics/diagnostic.js';
import type { SourceFile } from '../../../base/source-file.js';
import { didYouMean } from '../../../base/suggest.js';
import { checkLimit } from '../limits.js';
import type { Node } from './node.js';
import { parseTree } from './parse.js';

/** Reads a file, or throws a `DiagnosticError`. */
export type ReadFile = (file: string) => SourceFile;

const REMOTE = /^([a-z][a-z\d+.-]+:|[/\\]{2})/i;
const OUTSIDE_REFERENCE = /\$ref["']?\s*:\s*(?!["']#|\s)/;
const MAX_SUGGESTIONS = 20;

export class Document {
  readonly root: Node;
  readonly isSwagger: boolean;
  /** Whether `gs http-gen --openapi` wrote it. */
  readonly isOwn: boolean;
  /** What is wrong with its text and with the references that were followed. */
  readonly diagnostics: Diagnostic[] = [];
  readonly #read: ReadFile;
  readonly #roots = new Map<string, Node>();
  readonly #paths = new Map<SourceFile, string>();
  readonly #targets = new Map<Node, Node | undefined>();
  readonly #ends = new Map<Node, Node | undefined>();
  readonly #anchors = new Map<Node, Map<string, Node>>();

  constructor(file: string, read: ReadFile) {
    this.#read = read;
    this.root = this.#parse(path.normalize(file), read(file));
    this.isSwagger = !this.root.has('openapi');
    this.isOwn = this.root.text('x-generated')?.includes('gs ') ?? false;
    checkVersion(this.root);
  }

  /** The schemas that have a name. */
  get components(): [string, Node][] {
    const { root } = this;
    return this.isSwagger
      ? root.entries('definitions')
      : (root.get('components')?.entries('schemas') ?? []);
  }

  /** Whether the word may be a key somewhere in it. Files that have not been read yet may have any. */
  mayHave(word: string): boolean {
    const { text } = this.root.place.file;
    return text.includes(word) || OUTSIDE_REFERENCE.test(text);
  }

  /** What the node's own `$ref` names. A broken one is reported, and gives nothing. */
  target(node: Node): Node | undefined {
    const reference = node.get('$ref');
    if (typeof reference?.scalar !== 'string') return undefined;
    if (!this.#targets.has(node)) this.#targets.set(node, this.#find(reference, reference.scalar));
    return this.#targets.get(node);
  }

  /** The node at the end of a chain of references. */
  follow(start: Node): Node | undefined {
    const chain = new Set<Node>();
    let node: Node | undefined = start;
    while (node && typeof node.get('$ref')?.scalar === 'string') {
      if (this.#ends.has(node)) {
        node = this.#ends.get(node);
      } else if (chain.has(node)) {
        node = this.#reject(node.get('$ref') ?? node, 'refers back to itself');
      } else {
        chain.add(node);
        node = this.target(node);
      }
    }
    for (const link of chain) this.#ends.set(link, node);
    return node;
  }

  #parse(file: string, source: SourceFile): Node {
    const root = parseTree(source, ({ location: at, pointer }) => {
      const reason = 'this key appears twice, so only the last value is used';
      this.diagnostics.push(importMessages.sloppy({ reason, pointer, at }));
    });
    this.#roots.set(file, root);
    this.#paths.set(source, file);
    return root;
  }

  #find(reference: Node, text: string): Node | undefined {
    const [file = '', ...rest] = text.split('#');
    if (REMOTE.test(file)) {
      const hint = 'save the file next to this one, and change the $ref to a relative path';
      this.diagnostics.push(importMessages.remote({ url: file, at: reference.location, hint }));
      return undefined;
    }
    let node = this.#rootOf(reference, decoded(file));
    const fragment = decoded(rest.join('#'));
    if (!node || fragment === '' || fragment === '/') return node;
    if (!fragment.startsWith('/')) {
      return (
        this.#anchorsOf(node).get(fragment) ??
        this.#reject(reference, 'cannot be resolved: no $anchor has that name')
      );
    }
    for (const step of fragment.slice(1).split('/')) {
      const key = step.replaceAll('~1', '/').replaceAll('~0', '~');
      const next: Node | undefined = node.list ? node.list[Number(key)] : node.get(key);
      if (!next) {
        return this.#reject(
          reference,
          `cannot be resolved: there is no key '${key}'`,
          this.#suggest(key, node),
        );
      }
      node = next;
    }
    return node;
  }

  #suggest(key: string, holder: Node): string | undefined {
    if (this.diagnostics.length > MAX_SUGGESTIONS) return undefined;
    return didYouMean(key, holder.members?.keys() ?? []);
  }

  #rootOf(reference: Node, relative: string): Node | undefined {
    const own = this.#paths.get(reference.place.file) ?? '';
    if (path.isAbsolute(relative)) return this.#reject(reference, 'must be a relative path');
    const file = relative === '' ? own : path.join(path.dirname(own), relative);
    const known = this.#roots.get(file);
    if (known) return known;
    checkLimit('the number of files', this.#roots.size + 1, reference);
    let source: SourceFile;
    try {
      source = this.#read(file);
    } catch (error) {
      return this.#reject(reference, `cannot be resolved: ${diagnosticsOf(error)[0]?.message}`);
    }
    return this.#parse(file, source);
  }

  #anchorsOf(root: Node): Map<string, Node> {
    let anchors = this.#anchors.get(root);
    if (anchors) return anchors;
    this.#anchors.set(root, (anchors = new Map<string, Node>()));
    // The loop also visits what it adds.
    const nodes = new Set([root]);
    for (const node of nodes) {
      const name = node.text('$anchor');
      if (name !== undefined) anchors.set(name, node);
      for (const child of node.list ?? node.members?.values() ?? []) nodes.add(child);
    }
    return anchors;
  }

  #reject(reference: Node, reason: string, hint?: string): undefined {
    const { location: at, pointer, asText: target = '' } = reference;
    this.diagnostics.push(importMessages.badReference({ target, reason, pointer, at, hint }));
    return undefined;
  }
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function checkVersion(root: Node): void {
  const version = root.get('openapi') ?? root.get('swagger');
  const known = root.has('openapi') ? /^3(\.[01](\.|$)|$)/ : /^2(\.|$)/;
  const paths = root.get('paths');
  const reject = (reason: string, { location: at }: Node): never => {
    const hint = 'gs reads Swagger 2.0, OpenAPI 3.0 and OpenAPI 3.1';
    throw new DiagnosticError([importMessages.notOpenApi({ reason, at, hint })]);
  };
  if (!version) reject("it has no 'openapi' or 'swagger' key", root);
  else if (!known.test(version.asText ?? '')) reject('its version is not supported', version);
  if (paths && !paths.members && paths.scalar !== null) reject("'paths' must be an object", paths);
}
