import { idlMessages } from '../../../base/diagnostics/catalogue/idl.js';
import type { Field } from '../model.js';
import type { Scope } from './scope.js';

/** Warns that `extra` does not fit, and gives what makes the field an ordinary map again. */
export function ignoreExtra(
  scope: Scope,
  { location }: Field,
  reason: string,
): Partial<Field> | undefined {
  scope.report(idlMessages.noEffect({ name: 'extra', reason, at: location }));
  return scope.ordinaryFields.get(location);
}
