import dotProperties, { type Comment, type Pair } from 'dot-properties';
import { confMessages } from '../../../base/diagnostics/catalogue/conf.js';
import { oneLine } from '../../../base/one-line.js';
import type { Assignment, Document } from '../model/document.js';
import { pathOfFileKey } from '../model/keys.js';
import { locateOrigin } from '../secrets/locations.js';
import { checkPath, checkValueCount } from './limit-checks.js';
import { findMisreadText } from './misread.js';
import { originIn, type Reading } from './reading.js';
import { withComment, type Annotate, type Entry } from './writing.js';

/** Spring Boot's way to put several documents in one file. */
const DOCUMENT_SEPARATOR = /^[#!]---\s*$/;
const MEANINGFUL_ESCAPE = /\\(?:[\\tnrf:=#! \t\n'"]|u[\da-fA-F]{4}|$)/g;

export function readProperties(reading: Reading): Document[] {
  const { file, diagnostics } = reading;
  let document: Assignment[] = [];
  const documents = [document];
  for (const line of dotProperties.parseLines(file.text, true)) {
    if (line.type === 'COMMENT' && DOCUMENT_SEPARATOR.test((line as Comment).comment)) {
      document = [];
      documents.push(document);
    }
    if (line.type !== 'PAIR') continue;

    const { key, value: text, range } = line as Required<Pair>;
    const origin = originIn(reading, range[0]);
    const path = pathOfFileKey(key);
    checkPath(path, origin);
    document.push({ path, kind: 'value', text, origin });
    checkValueCount(document.length, origin);
    if (file.text.slice(range[2], range[3]).replace(MEANINGFUL_ESCAPE, '').includes('\\')) {
      const hint = 'in a .properties file, write each backslash twice';
      diagnostics.push(confMessages.droppedBackslash({ key, hint, at: locateOrigin(origin) }));
    }
  }
  const misread = findMisreadText(reading);
  if (misread !== -1) {
    const at = locateOrigin(originIn(reading, misread));
    diagnostics.push(confMessages.misreadText({ at, hint: 'save the file as UTF-8' }));
  }
  return documents;
}

const SPECIAL_IN_KEY = /[\\ :=]|^[#!]/g;
const SPECIAL_IN_VALUE = /\\|^ /g;

export function writeProperties(entries: readonly Entry[], annotate: Annotate): string {
  const lines = entries.map((entry) => {
    const line = `${escaped(entry.key, SPECIAL_IN_KEY)}=${escaped(entry.text, SPECIAL_IN_VALUE)}`;
    return withComment(line, annotate(entry));
  });
  return lines.join('');
}

function escaped(text: string, special: RegExp): string {
  return oneLine(text.replace(special, '\\$&'));
}
