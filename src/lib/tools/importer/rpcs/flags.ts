// Reports the flags of a parameter or a body that the IDL cannot follow, or that are not booleans.
import type { Node } from '../document/node.js';
import { hasKeys, type Parameter } from '../document/operations.js';
import type { Context, Site } from '../types/context.js';

const FLAGS = ['required', 'explode', 'allowEmptyValue', 'allowReserved'];

/** Reports a flag that is not a boolean. One in quotes is still read, so it is no loss. */
export function checkFlag(context: Context, holder: Node, key: string, site: Site): void {
  const node = holder.get(key);
  if (!node || node.scalar === null || holder.flag(key) !== undefined) return;
  const meant = holder.looseFlag(key);
  if (meant === undefined) {
    context.lose(site, node, `'${key}' must be true or false, so it is ignored`);
  } else {
    context.findings.warn(
      node,
      `'${key}' is the string "${meant}", and is read as the boolean ${meant}`,
    );
  }
}

/** `takesEmpty` is whether a generated server accepts `name=`. */
export function checkParameterFlags(
  context: Context,
  parameter: Parameter,
  takesEmpty: boolean,
  site: Site,
): void {
  const { settings } = parameter;
  if (!settings) return;
  for (const key of FLAGS) {
    // A path parameter is required whatever the document says.
    if (key !== 'required' || parameter.in !== 'path') checkFlag(context, settings, key, site);
  }

  for (const key of ['allowEmptyValue', 'allowReserved']) {
    const node = settings.get(key);
    if (!node || !settings.looseFlag(key)) continue;
    if (!hasKeys(parameter)) {
      context.findings.warn(node, `'${key}' has no effect outside a query or a form`);
    } else if (key === 'allowEmptyValue' && !takesEmpty) {
      context.lose(
        site,
        node,
        "the IDL has no 'allowEmptyValue', so generated servers reject an empty value here",
      );
    } else if (key === 'allowReserved' && parameter.in !== 'multipart') {
      // Both spellings decode to the same value, so this is no loss.
      context.findings.warn(
        node,
        "generated clients percent-encode reserved characters despite 'allowReserved'; generated servers accept them either way",
      );
    }
  }
}
