import { importMessages } from '../../base/diagnostics/catalogue/import.js';
import { DiagnosticError, type Location } from '../../base/diagnostics/diagnostic.js';

/** A document that passes one of these is rejected. */
const LIMITS = {
  'the depth of nesting': 200,
  'the number of values that YAML aliases expand to': 1_000_000,
  'the number of files': 5000,
  'the number of schemas that one schema combines': 400,
  'the number of schemas and properties, with allOf, oneOf and anyOf expanded': 1_000_000,
};

export function checkLimit(
  what: keyof typeof LIMITS,
  amount: number,
  place: { readonly location: Location },
): void {
  const limit = LIMITS[what];
  if (amount <= limit) return;
  throw new DiagnosticError([importMessages.overLimit({ what, limit, at: place.location })]);
}

/** Beyond these, a schema becomes a wider type. */
export const MAX_TYPE_NESTING = 12;
export const MAX_ALTERNATIVES = 500;
