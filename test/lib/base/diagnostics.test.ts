import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { defineError } from '../../../src/lib/base/diagnostics/define.js';
import { inReadingOrder } from '../../../src/lib/base/diagnostics/diagnostic.js';
import { formatDiagnostics } from '../../../src/lib/base/diagnostics/format.js';
import { SourceFile } from '../../../src/lib/base/source-file.js';
import { closest } from '../../../src/lib/base/suggest.js';
import { PAGES, readPage } from '../../support/manual.js';
import { root } from '../../support/scratch.js';

const bad = defineError('GS9999', () => 'bad');

function mark(text, word, hint?) {
  const source = new SourceFile('a.idl', text);
  const start = source.text.indexOf(word);
  return bad({ at: source.locate(start, start + word.length), hint });
}

describe('code frames', () => {
  test('show the place, the line, carets and the hint', () => {
    expect(formatDiagnostics([mark('one\r\ntwo oops\n', 'oops', 'mend it')])).toBe(
      'a.idl:2:5: error GS9999: bad\n  2 | two oops\n    |     ^^^^\n  hint: mend it\n',
    );
  });

  test('keep carets under the word after tabs and wide characters', () => {
    expect(formatDiagnostics([mark('\t报告 oops', 'oops')])).toContain(`| ${' '.repeat(9)}^^^^\n`);
  });

  test('show only a window of a long line', () => {
    const frame = formatDiagnostics([mark(`${'x'.repeat(5000)}oops${'y'.repeat(5000)}`, 'oops')]);
    const [, line, carets] = frame.split('\n');
    expect(line.length).toBeLessThan(140);
    expect(line.indexOf('oops')).toBe(carets.indexOf('^'));
  });

  test('hold escape codes only when colour is asked for', () => {
    const diagnostics = [mark('\x1b[2J oops', 'oops')];
    expect(formatDiagnostics(diagnostics)).not.toContain('\x1b');
    expect(formatDiagnostics(diagnostics, { colour: true })).toContain('\x1b[1;31merror');
  });
});

test('diagnostics are sorted by place, without repeats', () => {
  const [first, second] = [mark('a\nb', 'a'), mark('a\nb', 'b')];
  expect(inReadingOrder([second, first, second])).toEqual([first, second]);
});

test.each([
  ['validte', 'validate'],
  ['VALIDATE', 'validate'],
  ['jsno', 'json'],
  ['gorm', 'form'],
  ['db', undefined],
  ['example', undefined],
])('the closest to %s is %s', (typed, expected) => {
  expect(closest(typed, ['validate', 'json', 'form', 'id'])).toBe(expected);
});

test('every code in the catalogue is unique and documented', async () => {
  const catalogue = path.join(root, 'src/lib/base/diagnostics/catalogue');
  const codes = [];
  for (const file of fs.readdirSync(catalogue)) {
    const groups = Object.values(await import(path.join(catalogue, file)));
    codes.push(...groups.flatMap((group) => Object.values(group)).map((message) => message.code));
  }
  const docs = PAGES.map(readPage).join('');
  expect(new Set(codes).size).toBe(codes.length);
  expect(codes.filter((code) => !docs.includes(code))).toEqual([]);
});
