import {
  DiagnosticError,
  diagnosticsOf,
  inReadingOrder,
} from '../../base/diagnostics/diagnostic.js';
import type { Diagnostic } from '../../base/diagnostics/types.js';
import type { Entry } from '../../runtime/conf/formats/writing.js';
import type { Assignment } from '../../runtime/conf/model/document.js';
import type { Path } from '../../runtime/conf/model/keys.js';
import { Resolver } from '../../runtime/conf/values/resolver.js';
import type { Store } from '../../runtime/conf/values/store.js';
import { maskRaw } from './mask-raw.js';

export interface Row extends Entry {
  /** The text with its secrets hidden. */
  readonly masked: string;
}

/** The sorted rows at and below `prefix`. One whose placeholders fail stays as it was typed. */
export function collectRows(
  store: Store,
  { prefix = [], raw = false }: { prefix?: Path; raw?: boolean },
): { rows: Row[]; errors: Diagnostic[] } {
  const resolver = new Resolver(store);
  const errors: Diagnostic[] = [];

  function textOf(path: Path, assignment: Assignment): Pick<Row, 'text' | 'masked' | 'isTemplate'> {
    if (assignment.kind !== 'value') return { text: '', masked: '', isTemplate: false };
    try {
      const resolved = raw && !assignment.failure ? undefined : resolver.get(path);
      if (resolved) return { text: resolved.text, masked: resolved.masked, isTemplate: false };
    } catch (error) {
      errors.push(...diagnosticsOf(error));
    }
    const { text, isLiteral } = assignment;
    return { text, masked: maskRaw(store, path, assignment), isTemplate: !isLiteral };
  }

  const leaves = store.leaves(prefix).filter(({ assignment }) => !assignment.isBinary);
  const rows = leaves.map(({ key, path, assignment }): Row => {
    const { kind, origin, isQuoted = false } = assignment;
    return { key, path, kind, origin, isQuoted, ...textOf(path, assignment) };
  });
  return { rows, errors: inReadingOrder(errors) };
}

/** As `collectRows`, but a placeholder that fails is an error. */
export function rowsOf(store: Store, options: { prefix?: Path; raw?: boolean }): Row[] {
  const { rows, errors } = collectRows(store, options);
  if (errors.length > 0) throw new DiagnosticError(errors);
  return rows;
}
