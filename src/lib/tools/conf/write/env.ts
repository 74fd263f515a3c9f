import { confMessages } from '../../../base/diagnostics/catalogue/conf.js';
import { DiagnosticError, type Diagnostic } from '../../../base/diagnostics/diagnostic.js';
import {
  VARIABLE_PREFIX,
  wordsAfter,
  wordsOfVariable,
} from '../../../runtime/conf/layers/environment.js';
import type { Row } from '../rows.js';
import { withComment, type Annotate } from './comments.js';

export function variableName({ path }: Row): string {
  const words = path.map((segment) => String(segment).replace(/([a-z\d])([A-Z])/g, '$1_$2'));
  return VARIABLE_PREFIX + words.join('_').replace(/[-.]/g, '_').toUpperCase();
}

/** Nothing inside single quotes means anything to a shell. */
function shellQuoted(text: string): string {
  return /^[\w./:@,+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

export function writeEnv(rows: readonly Row[], annotate: Annotate): string {
  const keysByName = new Map<string, string>();
  const errors: Diagnostic[] = [];
  const lines = rows.map((row) => {
    const name = variableName(row);
    const reason = obstacle(row, name, keysByName.get(name));
    if (reason) errors.push(confMessages.cannotWrite({ format: 'env', key: row.key, reason }));
    keysByName.set(name, row.key);
    return withComment(`export ${name}=${shellQuoted(row.text)}`, annotate(row));
  });
  if (errors.length > 0) throw new DiagnosticError(errors);
  return lines.join('');
}

function obstacle(row: Row, name: string, rival: string | undefined): string | undefined {
  const words = wordsOfVariable(name);
  if (!/^\w+$/.test(name) || words.length === 0 || wordsAfter(words, row.path)?.length !== 0) {
    return 'no variable name spells that key';
  }
  if (rival !== undefined) return `'${rival}' has the same variable, ${name}`;
  return row.text.includes('\0') ? 'a variable cannot hold a NUL character' : undefined;
}
