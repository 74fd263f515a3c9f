import { confMessages } from '../../../base/diagnostics/catalogue/conf.js';
import type { Diagnostic } from '../../../base/diagnostics/types.js';
import { checkPath } from '../formats/limit-checks.js';
import type { Assignment } from '../model/document.js';
import { parseKey } from '../model/keys.js';
import type { Origin } from '../model/origin.js';
import { looksSecret } from '../secrets/names.js';

export const DEFAULT_ARGS_PREFIX = '-D';

/** Reads `-Dk=v`, `-D k=v` and `-Dk`, up to a `--`. Other arguments are not ours. */
export function readArguments(
  argv: readonly string[],
  prefix: string,
  diagnostics: Diagnostic[],
): Assignment[] {
  const assignments: Assignment[] = [];
  for (let index = 0; index < argv.length && argv[index] !== '--'; index++) {
    const argument = argv[index] ?? '';
    if (!argument.startsWith(prefix)) continue;
    const pair = argument === prefix ? (argv[++index] ?? '') : argument.slice(prefix.length);
    const equals = pair.indexOf('=');
    const key = equals === -1 ? pair : pair.slice(0, equals);
    const meant = keyBeforeWrongSeparator(key, equals !== -1);
    if (meant !== undefined) {
      const what = prefix + meant;
      const reason = "needs '=' before its value";
      diagnostics.push(confMessages.badArgument({ what, reason, hint: `write ${what}=value` }));
      continue;
    }
    const origin: Origin = { layer: 'arguments', name: prefix + key };
    const path = parseKey(key);
    if (path && path.length > 0 && !key.startsWith('-')) {
      checkPath(path, origin);
      assignments.push({
        path,
        kind: 'value',
        text: equals === -1 ? 'true' : pair.slice(equals + 1),
        origin,
      });
    } else {
      const hint = `write ${prefix}db.hosts[0].name=value`;
      diagnostics.push(
        confMessages.badArgument({ what: origin.name, reason: 'does not name a valid key', hint }),
      );
    }
  }
  return assignments;
}

/** In `-Ddb.password:x` the value would become a part of the key, and keys are printed. */
function keyBeforeWrongSeparator(key: string, hasValue: boolean): string | undefined {
  const start = /^[^\s:[]+(?:\[\d+\][^\s:[]*)*(?=[\s:])/.exec(key)?.[0];
  return start !== undefined && (!hasValue || looksSecret(start)) ? start : undefined;
}
