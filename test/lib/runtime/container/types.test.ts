import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { tsc } from '../../../support/cli.js';
import { mockProject, tsconfig } from '../../../support/mock-project.js';
import { root } from '../../../support/scratch.js';

test('each wiring mistake is a compile error that says what is wrong, and the examples compile', async () => {
  const read = (file) => fs.readFileSync(path.join(root, file), 'utf8');
  const source = read('test/fixtures/types/container.ts');
  const { dir } = mockProject({
    'tsconfig.json': tsconfig(),
    'main.ts': source,
    'hello.ts': read('examples/hello/main.ts'),
    'refresh.ts': read('examples/refresh/main.ts'),
  });

  const messages = {};
  for (const error of (await tsc(dir)).stdout.split(/^(?=\S)/m)) {
    const place = error.replace(/,[^]*/, '');
    messages[place] = (messages[place] ?? '') + error;
  }
  const expected = source.split('\n').flatMap((line, index) => {
    const [, text] = line.split('; // ');
    return text ? [[`main.ts(${index + 1}`, expect.stringContaining(text)]] : [];
  });
  expect(messages).toEqual(Object.fromEntries(expected));
});
