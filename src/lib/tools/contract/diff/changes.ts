import { compareText } from '../../../base/compare-text.js';
import type { Location } from '../../../base/diagnostics/diagnostic.js';
import type { Annotated, Declared } from '../../idl/model.js';

const LEVELS = ['breaking', 'warning', 'safe'] as const;

export type Level = (typeof LEVELS)[number];
export type Side = 'request' | 'response';

/** These are in `--json`, so scripts depend on them. */
type Kind =
  | `${'rpc' | 'field' | 'member' | 'status' | 'error' | 'scope'}-${'added' | 'removed'}`
  | `${'route' | 'key' | 'binding' | 'type' | 'number'}-changed`
  | `${'presence' | 'default' | 'bound' | 'rule' | 'content-type'}-changed`
  | `${'status' | 'body' | 'media' | 'limit' | 'style' | 'operation-id'}-changed`
  | `${'auth' | 'scheme' | 'invalid' | 'unauthorized' | 'wire'}-changed`
  | 'route-shadowed'
  | 'renamed'
  | 'deprecated';

export interface Change {
  readonly level: Level;
  readonly kind: Kind;
  /** An rpc, a type, an error, a scheme, or `Type.member`. */
  readonly subject: string;
  readonly message: string;
  /** Where it has this level. Empty for a change to an rpc as a whole. */
  readonly sides: readonly Side[];
  readonly location: Location;
}

export type Report = (level: Level, kind: Kind, message: string) => void;

/** Gathers changes. One that is met on both sides is kept once, at its worse level. */
export class Changes {
  readonly #changes = new Map<string, Change>();

  about(subject: string, { path, line, column, length }: Location, side?: Side): Report {
    const location = { path, line, column, length };
    return (level, kind, message) => {
      const key = JSON.stringify([subject, kind, message]);
      const known = this.#changes.get(key);
      if (known && rank(known.level) < rank(level)) return;
      const earlier = known?.level === level ? known.sides : [];
      const sides = [...new Set(side ? [...earlier, side] : earlier)].sort();
      this.#changes.set(key, { level, kind, subject, message, sides, location });
    };
  }

  get all(): Change[] {
    return [...this.#changes.values()];
  }
}

function rank(level: Level): number {
  return LEVELS.indexOf(level);
}

export function breaksIf(isBreaking: boolean): Level {
  return isBreaking ? 'breaking' : 'safe';
}

/** Reports each change as safe, whatever its level. */
export function asSafe(report: Report): Report {
  return (_level, kind, message) => report('safe', kind, message);
}

/** The name and the deprecation, which matter on the wire only where the name is sent. */
export function compareMarks(
  old: Declared & Partial<Annotated>,
  now: Declared & Partial<Annotated>,
  report: Report,
  renaming: Level = 'safe',
): void {
  if (old.name !== now.name) report(renaming, 'renamed', `renamed from ${old.name}`);
  if (old.deprecated === undefined && now.deprecated !== undefined) {
    report('safe', 'deprecated', 'it is now deprecated');
  }
}

/** Users' text in a message, with its control characters escaped. */
export function quoted(value: unknown): string {
  return typeof value === 'string' ? JSON.stringify(value) : String(value);
}

/** The worst first, and then as the files have them. */
export function worstFirst(changes: readonly Change[]): Change[] {
  return changes.toSorted(
    ({ level: levelA, location: a }, { level: levelB, location: b }) =>
      rank(levelA) - rank(levelB) || compareText(a.path, b.path) || a.line - b.line,
  );
}
