import path from 'node:path';
import type { Diagnostic } from '../../../base/diagnostics/diagnostic.js';
import { checkProject, type CheckedProject } from '../../idl/compile.js';
import { META_FILE } from '../../idl/file-names.js';
import type { Span } from '../../idl/syntax/tree.js';
import { Names } from './names.js';
import { findOccurrences, type Occurrence } from './occurrences.js';
import type { Source } from './source.js';

/** One state of a project. Whatever only some requests need is worked out when it is first asked for. */
export class Project {
  /** With `meta.json`, if it has one. */
  readonly sources: readonly Source[];
  readonly idlSources: readonly Source[];
  readonly checked: CheckedProject;
  readonly diagnostics: readonly Diagnostic[];
  /** While a file does not parse, the last state in which all did. */
  readonly lastParsed: Project | undefined;
  #names: Names | undefined;
  #occurrences: readonly Occurrence[] | undefined;

  /** `unread` says why some of its files could not be read. */
  constructor(sources: readonly Source[], unread: readonly Diagnostic[] = [], before?: Project) {
    const meta = sources.find(isMeta);
    this.sources = sources;
    this.idlSources = sources.filter((source) => source !== meta);
    const parsed = this.idlSources.map((source) => source.parsed);
    this.checked = checkProject(parsed, meta?.file);
    // With a file missing, every use of its names would be a further error.
    this.diagnostics = unread.length > 0 ? unread : this.checked.diagnostics;
    const isBroken = parsed.some(({ diagnostics }) => diagnostics.length > 0);
    this.lastParsed = isBroken ? (before?.lastParsed ?? before) : undefined;
  }

  get names(): Names {
    const outline = (): Source['outline'] => this.idlSources.flatMap((source) => source.outline);
    return (this.#names ??= new Names(outline(), this.checked));
  }

  get occurrences(): readonly Occurrence[] {
    return (this.#occurrences ??= findOccurrences(this.names));
  }

  /** The name that the cursor is in or just after. A path parameter may stand for several fields. */
  occurrencesAt({ file }: Source, offset: number): Occurrence[] {
    const found = this.occurrences.filter(
      ({ word }) => word.file === file && word.start <= offset && offset <= word.end,
    );
    const inside = found.filter(({ word }) => offset < word.end);
    return inside.length > 0 ? inside : found;
  }
}

export function isMeta({ file }: Source): boolean {
  return path.basename(file.path) === META_FILE;
}

export function sourceOf(projects: readonly Project[], { file }: Pick<Span, 'file'>): Source {
  for (const { sources } of projects) {
    const source = sources.find((each) => each.file === file);
    if (source) return source;
  }
  throw new Error(`${file.path} is in none of the projects`);
}
