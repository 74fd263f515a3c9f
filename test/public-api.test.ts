// What a release has offered must stay. Refresh both files with `npm test -- --update`.
import { expect, test } from 'vitest';
import { apiReport } from './support/api-report.js';
import { commandReference } from './support/command-reference.js';

test('the exports and their types are as reported', async () => {
  await expect(apiReport()).toMatchFileSnapshot('api-report.txt');
});

test('the commands and their flags are as documented', async () => {
  await expect(commandReference()).toMatchFileSnapshot('../docs/reference/commands.md');
});
