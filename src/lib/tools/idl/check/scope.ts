import { idlMessages } from '../../../base/diagnostics/catalogue/idl.js';
import type { Diagnostic } from '../../../base/diagnostics/diagnostic.js';
import { formatLocation } from '../../../base/diagnostics/format.js';
import type { SourceFile } from '../../../base/source-file.js';
import { didYouMean } from '../../../base/suggest.js';
import type { Constant, Declared, Enum, Field, StringEnum, Wire } from '../model.js';
import { DocComments } from '../syntax/doc-comments.js';
import { locate, type DeclarationNode, type FileNode } from '../syntax/tree.js';
import type { Span, SymbolNode, Word } from '../syntax/tree.js';

export const BUILT_IN_TYPES = 'bool int float string bytes binary any list map'.split(' ');

const KEYWORDS = 'const enum type oneof rpc sse extends required optional stream true false nil';
const RESERVED = new Set([...BUILT_IN_TYPES, ...KEYWORDS.split(' ')]);

/** Each suggestion compares against every name, which a flood of mistakes would make slow. */
const MAX_SUGGESTIONS = 200;

/** The project's one namespace, and the diagnostics that every check adds to. */
export class Scope {
  readonly wire: Wire;
  readonly diagnostics: Diagnostic[] = [];
  readonly declarations: readonly DeclarationNode[];
  readonly symbols = new Map<string, SymbolNode>();
  readonly constants = new Map<string, Constant>();
  readonly enums = new Map<string, Enum>();
  readonly stringEnums = new Map<string, StringEnum>();
  /** Declarations that lost a part to an error. What they seem to lack is not reported again. */
  readonly damaged = new Set<Declared>();
  /** For each field marked `extra`, what it would be without that. */
  readonly ordinaryFields = new Map<Field['location'], Partial<Field>>();
  readonly #lostNames: Set<string>;
  readonly #docs: Map<SourceFile, DocComments>;
  #suggestions = 0;

  constructor(files: readonly FileNode[], wire: Wire) {
    this.wire = wire;
    this.declarations = files.flatMap((file) => file.declarations);
    this.#lostNames = new Set(files.flatMap((file) => file.lostNames));
    this.#docs = new Map(files.map((file) => [file.file, new DocComments(file)]));

    const names = new UniqueNames(this, 'name');
    for (const node of this.declarations) {
      if (node.kind === 'rpc' || node.kind === 'service' || node.kind === 'scheme') continue;
      if (node.kind === 'enum' && node.isExtension) continue;
      if (this.isUsableName(node.name) && names.add(node.name.text, node.name)) {
        this.symbols.set(node.name.text, node);
      }
    }
  }

  report(diagnostic: Diagnostic): undefined {
    this.diagnostics.push(diagnostic);
    return undefined;
  }

  isUsableName(name: Word): boolean {
    if (!RESERVED.has(name.text)) return true;
    this.#lostNames.add(name.text);
    this.report(idlMessages.reservedName({ name: name.text, at: locate(name) }));
    return false;
  }

  /** Whether an error that was reported already explains why `name` is unknown. */
  isLost(name: string): boolean {
    return this.#lostNames.has(name);
  }

  suggest(name: string, candidates: () => Iterable<string>): string | undefined {
    return this.#suggestions++ < MAX_SUGGESTIONS ? didYouMean(name, candidates()) : undefined;
  }

  declared(name: Word, node: Span): Declared {
    const doc = this.#docs.get(node.file)?.of(node) ?? '';
    return { name: name.text, location: locate(name), doc };
  }
}

/** Reports each name that is taken a second time. */
export class UniqueNames {
  readonly #scope: Scope;
  readonly #what: string;
  readonly #places = new Map<string, Span>();

  constructor(scope: Scope, what: string) {
    this.#scope = scope;
    this.#what = what;
  }

  /** Returns whether the name was free. */
  add(name: string, place: Span, hint?: string): boolean {
    const taken = this.#places.get(name);
    if (taken) {
      const first = formatLocation(locate(taken));
      const at = locate(place);
      this.#scope.report(idlMessages.duplicate({ what: this.#what, name, first, at, hint }));
    } else {
      this.#places.set(name, place);
    }
    return !taken;
  }
}

export function describeSymbol(node: SymbolNode): string {
  const kinds = {
    const: 'a constant',
    enum: 'an enum',
    struct: 'a struct',
    instance: 'a type',
    oneof: 'a oneof',
    union: 'a union',
    error: 'an error',
  };
  return `'${node.name.text}' is ${kinds[node.kind]}`;
}
