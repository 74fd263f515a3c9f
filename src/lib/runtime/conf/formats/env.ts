// An env file as an ordinary configuration file.
import { confMessages } from '../../../base/diagnostics/catalogue/conf.js';
import { DiagnosticError } from '../../../base/diagnostics/diagnostic.js';
import type { Diagnostic } from '../../../base/diagnostics/types.js';
import type { Assignment, Document } from '../model/document.js';
import { KeyNode } from '../model/key-node.js';
import { toPath } from '../model/keys.js';
import {
  assignmentOf,
  extendPath,
  inListOrder,
  VARIABLE_PREFIX,
  variableName,
  wordsAfter,
  wordsOfVariable,
  type Variable,
} from '../model/variables.js';
import { readDotenv } from './dotenv.js';
import { checkPath } from './limit-checks.js';
import type { Reading } from './reading.js';
import { shellQuoted, withComment, type Annotate, type Entry } from './writing.js';

/** Variables without `GS_` keep their names. */
export function readEnv(reading: Reading): Document[] {
  const variables = readDotenv(reading);
  const plain = variables
    .filter(({ name }) => !name.startsWith(VARIABLE_PREFIX))
    .map((variable) => assignmentOf(variable, toPath(variable.name)));
  return [[...plain, ...prefixedAssignments(variables)]];
}

function prefixedAssignments(variables: readonly Variable[]): Assignment[] {
  const root = new KeyNode('', []);
  return inListOrder(variables).flatMap((variable) => {
    const words = wordsOfVariable(variable.name);
    if (words.length === 0) return [];
    const path = extendPath(root, words);
    checkPath(path, variable.origin);
    const assignment = assignmentOf(variable, path);
    path.reduce((node, segment) => node.child(segment), root).current = assignment;
    return assignment;
  });
}

/** `${` in single quotes has had two meanings, so neither a placeholder nor literal text is written so. */
function quotedValue({ text, isTemplate }: Entry): string {
  return shellQuoted(text).replaceAll('${', () => (isTemplate ? "$''{" : '\'"\\${"\''));
}

export function writeEnv(entries: readonly Entry[], annotate: Annotate): string {
  const keysByName = new Map<string, string>();
  const errors: Diagnostic[] = [];
  const lines = entries.map((entry) => {
    const name = variableName(entry.path);
    const reason = obstacle(entry, name, keysByName.get(name));
    if (reason) errors.push(confMessages.cannotWrite({ format: 'env', key: entry.key, reason }));
    keysByName.set(name, entry.key);
    return withComment(`export ${name}=${quotedValue(entry)}`, annotate(entry));
  });
  if (errors.length > 0) throw new DiagnosticError(errors);
  return lines.join('');
}

function obstacle(entry: Entry, name: string, rival: string | undefined): string | undefined {
  const words = wordsOfVariable(name);
  if (!/^\w+$/.test(name) || words.length === 0 || wordsAfter(words, entry.path)?.length !== 0) {
    return 'that key cannot be written as a variable name';
  }
  if (rival !== undefined) return `'${rival}' maps to the same variable, ${name}`;
  return entry.text.includes('\0') ? 'a variable cannot hold a NUL character' : undefined;
}
