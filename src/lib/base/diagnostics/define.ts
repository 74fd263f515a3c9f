import type { Diagnostic, Location, Severity } from './diagnostic.js';

export interface Context {
  readonly at?: Location | undefined;
  readonly hint?: string | undefined;
}

/** An entry of the catalogue: call it with its parameters, and optionally a place and a hint. */
export interface Message<Parameters> {
  (parameters: Parameters & Context): Diagnostic;
  readonly code: string;
}

function define<Parameters>(
  severity: Severity,
  code: string,
  text: (parameters: Parameters) => string,
): Message<Parameters> {
  function create(parameters: Parameters & Context): Diagnostic {
    const { at, hint } = parameters;
    return {
      code,
      severity,
      message: text(parameters),
      ...(at && { location: at }),
      ...(hint !== undefined && { hint }),
    };
  }
  return Object.assign(create, { code });
}

export function defineError<Parameters = object>(
  code: string,
  text: (parameters: Parameters) => string,
): Message<Parameters> {
  return define('error', code, text);
}

export function defineWarning<Parameters = object>(
  code: string,
  text: (parameters: Parameters) => string,
): Message<Parameters> {
  return define('warning', code, text);
}
