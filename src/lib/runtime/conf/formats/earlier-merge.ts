// `gs conf merge` once wrote placeholders in single quotes, where they are now literal text.
import { confMessages } from '../../../base/diagnostics/catalogue/conf.js';
import { VARIABLE_PREFIX, type Variable } from '../model/variables.js';
import { locateOrigin } from '../secrets/locations.js';
import type { Reading } from './reading.js';
import { shellQuoted } from './writing.js';

const LITERAL_HINT = 'for literal text, remove \'export\', or write "\\${" in double quotes';

function asMerged({ name, text }: Variable): string {
  return `export ${name}=${shellQuoted(text)}\n`;
}

/**
 * Keeps the placeholders of a file that is exactly what such a merge wrote. One line alone, or lines
 * among others, may as well be written by hand, so they stay literal. Both get a warning.
 */
export function withEarlierMerge(
  variables: readonly Variable[],
  { file, diagnostics }: Reading,
): readonly Variable[] {
  const mergedLines = variables.filter(
    (variable) =>
      variable.name.startsWith(VARIABLE_PREFIX) &&
      file.text.startsWith(asMerged(variable), variable.origin.offset),
  );
  const inDoubt = mergedLines.filter(({ text }) => text.includes('${'));
  const [first] = inDoubt;
  if (!first) return variables;

  const isWholeFile = variables.length > 1 && mergedLines.map(asMerged).join('') === file.text;
  if (isWholeFile) {
    const hint = `to keep the placeholders, rewrite the file with gs conf merge FILE -o FILE; ${LITERAL_HINT}`;
    diagnostics.push(confMessages.earlierMerge({ hint, at: locateOrigin(first.origin) }));
    return variables.map((variable) => ({ ...variable, template: variable.text }));
  }
  const hint = `for a placeholder, use double quotes; ${LITERAL_HINT}`;
  for (const { name, origin } of inDoubt) {
    diagnostics.push(confMessages.quotedPlaceholder({ name, hint, at: locateOrigin(origin) }));
  }
  return variables;
}
