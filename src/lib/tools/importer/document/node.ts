import type { Location } from '../../../base/diagnostics/diagnostic.js';
import type { SourceFile } from '../../../base/source-file.js';

export type Scalar = string | number | boolean | null;

/** A minified document is one line, which no diagnostic should carry. */
const LONGEST_FRAME = 1000;

export interface Place {
  readonly file: SourceFile;
  readonly parent: Node | undefined;
  readonly key: string;
  readonly start: number;
  readonly end: number;
}

let nextId = 0;

/** A value of a document, with its place. Reading it as the wrong kind gives nothing. */
export class Node {
  readonly id = nextId++;
  readonly place: Place;
  scalar: Scalar | undefined;
  /** A number as it was written, so that the version `1.10` keeps its zero. */
  source: string | undefined;
  members: Map<string, Node> | undefined;
  list: Node[] | undefined;

  constructor(place: Place) {
    this.place = place;
  }

  get(key: string): Node | undefined {
    return this.members?.get(key);
  }

  has(key: string): boolean {
    return this.members?.has(key) ?? false;
  }

  text(key: string): string | undefined {
    return this.get(key)?.asText;
  }

  number(key: string): number | undefined {
    const value = this.get(key)?.scalar;
    return typeof value === 'number' && Number.isFinite(value) ? value : undefined;
  }

  flag(key: string): boolean | undefined {
    const value = this.get(key)?.scalar;
    return typeof value === 'boolean' ? value : undefined;
  }

  /** As `flag`, but it also reads `"true"` and `"false"` in quotes. */
  looseFlag(key: string): boolean | undefined {
    const text = this.text(key);
    return text === 'true' || text === 'false' ? text === 'true' : undefined;
  }

  items(key: string): readonly Node[] {
    return this.get(key)?.list ?? [];
  }

  texts(key: string): string[] {
    return this.items(key).flatMap((item) => item.asText ?? []);
  }

  entries(key: string): [string, Node][] {
    return [...(this.get(key)?.members ?? [])];
  }

  get asText(): string | undefined {
    return this.scalar == null ? undefined : (this.source ?? String(this.scalar));
  }

  get plain(): unknown {
    if (this.list) return this.list.map((item) => item.plain);
    if (!this.members) return this.scalar;
    return Object.fromEntries([...this.members].map(([key, value]) => [key, value.plain]));
  }

  /** Its JSON Pointer within its file. */
  get pointer(): string {
    const { parent, key } = this.place;
    return parent ? `${parent.pointer}/${key.replaceAll('~', '~0').replaceAll('/', '~1')}` : '';
  }

  get location(): Location {
    const { file, start, end } = this.place;
    const location = file.locate(start, end);
    const { path, line, column, length, lineText = '' } = location;
    return lineText.length > LONGEST_FRAME ? { path, line, column, length } : location;
  }
}
