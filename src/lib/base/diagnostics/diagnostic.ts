import { compareText } from '../compare-text.js';
import { formatDiagnostics } from './format.js';
import type { Diagnostic, Location } from './types.js';

export type { Diagnostic, Location, Severity } from './types.js';

/**
 * An error caused by invalid input, not by a bug. Its message is the diagnostics as a command
 * prints them.
 */
export class DiagnosticError extends Error {
  override readonly name = 'DiagnosticError';
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    super(formatDiagnostics(diagnostics).trimEnd());
    this.diagnostics = diagnostics;
  }
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some((diagnostic) => diagnostic.severity === 'error');
}

/** The diagnostics that `error` carries. Any other error is a bug, and is thrown on. */
export function diagnosticsOf(error: unknown): readonly Diagnostic[] {
  if (error instanceof DiagnosticError) return error.diagnostics;
  throw error;
}

/** Orders by file and position, and drops repeats. Those with no place come first. */
export function inReadingOrder(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const unique = new Map<string, Diagnostic>();
  for (const diagnostic of diagnostics) {
    const { location, message } = diagnostic;
    const key = JSON.stringify([location?.path, location?.line, location?.column, message]);
    if (!unique.has(key)) unique.set(key, diagnostic);
  }
  return [...unique.values()].sort((a, b) => compareLocations(a.location, b.location));
}

function compareLocations(a: Location | undefined, b: Location | undefined): number {
  if (!a || !b) return Number(a !== undefined) - Number(b !== undefined);
  return compareText(a.path, b.path) || a.line - b.line || a.column - b.column;
}
