import { startTest } from 'gs-toolchain/testing';
import { expect, test } from 'vitest';
import app from '../src/app.js';

test('it greets by name', async () => {
  await using run = await startTest(app, { properties: { greeting: 'Hi' } });
  const response = await run.fetch('/hello?name=Ada');
  expect(await response.text()).toBe('Hi, Ada!\n');
});
