import { expect, test } from 'vitest';
import { compile } from '../../src/lib/tools/idl/index.js';

/** Each diagnostic as `CODE «marked text» message (hint)`. */
export function check(text, meta?) {
  const files = [{ path: 'a.idl', text }, ...(meta ? [{ path: 'meta.json', text: meta }] : [])];
  return compile(files).diagnostics.map(({ code, message, hint, location }) => {
    const start = location.column - 1;
    const marked = location.lineText.slice(start, start + location.length);
    return `${code} «${marked}» ${message}${hint ? ` (${hint})` : ''}`;
  });
}

/** Each case gives exactly these diagnostics, by how they start: no more, and no fewer. */
export function cases(table) {
  test.each(table)('%j', (text, ...expected) => {
    const found = check(text);
    expect(found.map((line, index) => line.slice(0, expected[index]?.length))).toEqual(expected);
  });
}
