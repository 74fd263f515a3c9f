import { expect, test } from 'vitest';
import { check } from '../../../support/idl-diagnostics.js';
import { blocksOf } from '../../../support/manual.js';

test.each(['idl', 'idl-data', 'idl-http'])('each IDL sample of %s.md compiles alone', (name) => {
  const samples = blocksOf(`docs/reference/${name}.md`).filter(
    ({ language }) => language === 'text',
  );
  expect(samples.length).toBeGreaterThan(0);
  for (const { body, line } of samples) expect(check(body), `line ${line}`).toEqual([]);
});
