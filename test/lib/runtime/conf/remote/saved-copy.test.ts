import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { loadConfig } from '../../../../../src/lib/runtime/conf/index.js';
import { bootFile, httpCentre, savedCopies, service, until } from '../../../../support/remote.js';
import { scratch } from '../../../../support/scratch.js';

const DOWN = (res) => res.writeHead(503).end();

async function servedOnce(text, settings) {
  const centre = await httpCentre(text);
  const folder = scratch(bootFile(centre.url, settings));
  await (await service(folder)).running.stop();
  return { centre, folder };
}

test('a required source that is down, with no copy, stops the start', async () => {
  const centre = await httpCentre('');
  centre.close();
  await expect(service(scratch(bootFile(centre.url)))).rejects.toThrow(
    `error GS2501: cannot read the configuration source ${centre.url}: the connection was refused, and it has no saved copy`,
  );
});

test('an optional source that is down is picked up when it is back', async () => {
  const centre = await httpCentre('limits.low: 1');
  centre.respond = DOWN;
  const { limits, logged } = await service(scratch(bootFile(`optional:${centre.url}`)));
  await centre.polled();
  expect(logged('')).toMatchObject([{ msg: expect.stringContaining('without the optional') }]);
  centre.respond = undefined;
  await until(() => limits.value.low).toBe(1);
});

test('a service starts from the copy, which lacks what was deleted, and then catches up', async () => {
  const centre = await httpCentre('limits: { low: 1, high: 2 }');
  const folder = scratch(bootFile(centre.url));
  const first = await service(folder);
  centre.text = 'limits: { low: 3 }';
  await until(() => first.limits.value).toEqual({ low: 3, high: 0 });
  await first.running.stop();

  centre.respond = DOWN;
  const second = await service(folder);
  expect(second.limits.value).toEqual({ low: 3, high: 0 });
  expect(second.logged('using the copy')[0].msg).toContain('it answered 503');
  [centre.text, centre.respond] = ['limits: { high: 4 }', undefined];
  await until(() => second.limits.value).toEqual({ low: 0, high: 4 });
});

test('a copy never shows through a source that answers, or outlives its source', async () => {
  const { centre, folder } = await servedOnce('limits: { low: 1, high: 2 }');
  centre.text = 'limits.low: 1';
  expect((await service(folder)).limits.value).toEqual({ low: 1, high: 0 });
  folder.write('conf/boot.json', '{}');
  expect((await service(folder)).limits.value).toEqual({ low: 0, high: 0 });
});

test.skipIf(process.platform === 'win32')('the copy is private, and replaced whole', async () => {
  const { centre, folder } = await servedOnce('a: 1', { dir: 'state', token: 'hunter2' });
  const [copy] = savedCopies(folder, 'state');
  const stat = (name) => fs.statSync(folder.path(name));
  expect([stat(copy).mode & 0o777, stat('state').mode & 0o777]).toEqual([0o600, 0o700]);
  expect(folder.read(copy)).not.toContain('hunter2');
  expect(folder.read('state/.gitignore')).toContain('source-*.json');

  const reader = fs.openSync(folder.path(copy));
  centre.text = 'a: 2';
  await service(folder);
  expect(JSON.parse(fs.readFileSync(reader, 'utf8')).content.text).toBe('a: 1');
  fs.closeSync(reader);
  expect(JSON.parse(folder.read(copy)).content.text).toBe('a: 2');
  expect(folder.list('state')).toHaveLength(2);
});

test('a restart joins the others on the last good values, though a script has saved a bad one', async () => {
  const { centre, folder } = await servedOnce('limits.high: 2');
  centre.text = 'limits.high: -1';
  expect((await loadConfig({ cwd: folder.dir, env: {}, argv: [] })).get('limits.high')).toBe('-1');
  const { limits, logged } = await service(folder);
  await centre.polled();
  expect(limits.value.high).toBe(2);
  expect(logged('using the saved copy')[0].msg).toMatch(/rejected:\n.*must not be negative/);
  centre.text = 'limits.high: 3';
  await until(() => limits.value.high).toBe(3);
});

test('a bad value is no reason to bring a deleted key back', async () => {
  const { centre, folder } = await servedOnce('limits: { low: 1, high: 2 }');
  centre.text = 'limits.high: -1';
  await expect(service(folder)).rejects.toThrow('must not be negative');
});

// These files are on users' disks: a later release must pass this test unchanged.
test.each([
  [{ format: 'yaml', text: 'limits:\n  low: 7\n' }],
  [{ properties: { 'limits.low': '7' } }],
  [
    {
      format: 'json',
      text: '{"name":"a","profiles":["b"],"propertySources":[{"name":"c","source":{"limits.low":7}}]}',
    },
  ],
])('version 1 of the format opens: %j', async (content) => {
  const stored = { version: 1, source: 'x', savedAt: '2030-01-02T03:04:05.000Z', checked: true };
  const folder = scratch({
    ...bootFile('optional:own://ann:pw@centre/shop?a=b'),
    [`conf/remote/source-${createHash('sha256').update('own://centre/shop?a=b').digest('hex').slice(0, 16)}.json`]:
      JSON.stringify({ ...stored, content }),
  });
  const own = () => ({ pull: () => Promise.reject(new Error('down')) });
  expect((await service(folder, { centres: { own } })).limits.value.low).toBe(7);
});

test.each([
  ['{ "version": 1, "content": { "text": "hunter2', 'is damaged'],
  ['null', 'is damaged'],
  ['{ "version": 2 }', 'is from a later release'],
])('the copy %s is named as unusable, and the next pull replaces it', async (text, reason) => {
  const { centre, folder } = await servedOnce('a: 1');
  const [copy] = savedCopies(folder);
  folder.write(copy, text);
  centre.respond = DOWN;
  await expect(service(folder)).rejects.toThrow(`.json ${reason}\n`);
  centre.respond = undefined;
  await service(folder);
  expect(JSON.parse(folder.read(copy))).toMatchObject({ version: 1, content: { text: 'a: 1' } });
});
