import type { Diagnostic } from '../../../base/diagnostics/types.js';
import type { Document } from '../model/document.js';
import { LIMITS } from '../model/limits.js';
import type { Origin } from '../model/origin.js';
import { rejectNesting } from './limit-checks.js';
import { flatten, type ConfNode } from './nodes.js';

/** Values given in code. Keys may be dotted, nested, or both. */
export function readObject(values: unknown, origin: Origin, diagnostics: Diagnostic[]): Document {
  function convert(value: unknown, depth: number): ConfNode {
    if (depth > LIMITS.nesting) rejectNesting(origin);
    if (value === null || value === undefined) return { kind: 'null' };
    if (Array.isArray(value)) {
      return { kind: 'list', items: value.map((item) => convert(item, depth + 1)) };
    }
    if (value instanceof Date) return { kind: 'value', text: value.toISOString(), isQuoted: true };
    if (value instanceof URL) return { kind: 'value', text: value.href, isQuoted: true };
    if (typeof value !== 'object') {
      return { kind: 'value', text: `${value as string}`, isQuoted: typeof value === 'string' };
    }
    const pairs =
      value instanceof Map ? [...(value as Map<unknown, unknown>)] : Object.entries(value);
    const entries = pairs.map(([key, item]) => ({
      key: String(key),
      node: convert(item, depth + 1),
    }));
    return { kind: 'map', entries };
  }
  return flatten(convert(values, 0), () => origin, diagnostics);
}
