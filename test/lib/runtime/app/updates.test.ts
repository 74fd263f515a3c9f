import { EventEmitter, once } from 'node:events';
import fs from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { createApp, onFunc, token } from '../../../../src/lib/runtime/app/index.js';

import { startTest } from '../../../../src/lib/runtime/testing/index.js';
import { bootFile, httpCentre, savedCopies, service, until } from '../../../support/remote.js';
import { scratch } from '../../../support/scratch.js';

const GOOD = 'limits: { low: 1, high: 2 }';
const WATCH = { GS_SPRING_APP_CONFIG_LOCAL_WATCH: 'true' };

test('a poll sends the ETag, and a change is logged by its keys alone', async () => {
  const centre = await httpCentre(`${GOOD}\ngone: x\nsame: y`);
  const { seen, logged, logText } = await service(scratch(bootFile(centre.url)));
  await centre.polled();
  expect(centre.requests.slice(0, 3).map(({ res }) => res.statusCode)).toEqual([200, 304, 304]);

  centre.text = 'limits: { low: 3, high: 4 }\nsame: y\nnew: hunter2';
  await centre.polled();
  expect(seen).toEqual([{ low: 3, high: 4 }]);
  expect(logged('')).toMatchObject([
    { keys: ['gone', 'limits.high', 'limits.low', 'new'], sources: [centre.url] },
  ]);
  expect(logText()).not.toContain('hunter2');
});

const NEW = 'limits.low: 5\n';
const HUGE = NEW + '#'.repeat(16 * 1024 * 1024);
const raw = (text) => (res) => res.socket.end(`HTTP/1.1 200 OK\r\n${text}`);
const html = (body) => (res) => res.writeHead(200, { 'content-type': 'text/html' }).end(body);

test.each([
  ['a 500', (res) => res.writeHead(500).end(NEW), 'it answered 500'],
  ['a hang', () => {}, 'did not answer within'],
  ['a hang in the body', (res) => res.write(NEW), 'did not answer within'],
  ['an HTML page', (res) => res.end('\n<!DOCTYPE html><p>Error: log in</p>'), 'a web page'],
  ['a bare page', html('Error: no upstream'), 'a web page'],
  ['a cut-off document', raw(`Content-Length: 99\r\n\r\n${NEW}`), 'truncated'],
  ['a missing chunk', raw(`Transfer-Encoding: chunked\r\n\r\ne\r\n${NEW}\r\n`), 'truncated'],
  ['a document that only a close ends', raw(`\r\n${NEW}`), 'may be truncated'],
  ['an empty document', (res) => res.end(), 'is empty'],
  ['a document that has only begun', (res) => res.end('---\n'), 'is empty'],
  ['an oversized document', (res) => res.end(HUGE), 'limit of 16 MiB'],
  ['an endless document', (res) => res.write(HUGE), 'limit of 16 MiB'],
  ['a syntax error', (res) => res.end(`${NEW}limits.pin: "hunter2`), 'not closed (at line 2)'],
  ['a failed check', (res) => res.end(`${NEW}limits.high: -1`), 'must not be negative'],
  ['a bad secret', (res) => res.end(`${NEW}limits.pin: hunter2`), 'not "******"'],
  ['a bad value for the next start', (res) => res.end(`${NEW}pool: many`), "'pool' must be"],
])('%s changes nothing, and is logged once', async (name, respond, reason) => {
  const centre = await httpCentre(GOOD);
  const folder = scratch(
    bootFile(centre.url, { timeout: name.includes('hang') ? '500ms' : '30s' }),
  );
  const { running, limits, seen, logged, logText } = await service(folder);
  const [copy] = savedCopies(folder);
  const saved = folder.read(copy);

  centre.respond = respond;
  await centre.polled();
  expect([seen, running.properties.get('limits.low'), folder.read(copy)]).toEqual([[], '1', saved]);
  expect(logged('')).toMatchObject([{ reason: expect.stringContaining(reason) }]);
  expect(logText()).not.toContain('hunter2');

  [centre.text, centre.respond] = ['limits.low: 6', undefined];
  await until(() => limits.value).toEqual({ low: 6, high: 0 });
});

test('a change runs no group and no condition again', async () => {
  const centre = await httpCentre('a: 1');
  const calls = [];
  const app = createApp({ defaults: { 'logger.app.level': 'silent' } });
  app.group(() => calls.push('group'));
  app.object(token('Bean'), {}).when(onFunc(() => calls.push('condition') > 0));
  const folder = scratch(bootFile(centre.url, { interval: '1h' }));
  const running = await app.start({ cwd: folder.dir, env: {}, argv: [] });
  onTestFinished(() => running.stop());

  centre.text = 'a: 2';
  await running.refresh();
  expect([running.properties.get('a'), calls]).toEqual(['2', ['group', 'condition']]);
});

test('the end of an outage is logged, and so is the next outage', async () => {
  const centre = await httpCentre(GOOD);
  const { logged } = await service(scratch(bootFile(centre.url)));
  const down = (res) => res.writeHead(500).end();
  for (const respond of [down, undefined, down]) {
    centre.respond = respond;
    await centre.polled();
  }
  expect(logged('').map(({ msg }) => /failed|works again/.exec(msg)[0])).toEqual([
    'failed',
    'works again',
    'failed',
  ]);
});

test("one source's bad value holds back neither another source nor a file", async () => {
  const [a, b] = [await httpCentre('limits.high: 1'), await httpCentre('limits.low: 1')];
  const folder = scratch(bootFile([a.url, b.url]));
  const { limits, logged } = await service(folder, { env: WATCH });
  a.text = 'limits.high: -1';
  await a.polled();
  b.text = 'limits.low: 2';
  folder.write('conf/app.yaml', 'limits.pin: 3');
  await until(() => limits.value).toEqual({ low: 2, high: 1, pin: 3 });
  expect(logged('rejected')).toHaveLength(1);
});

test('a change that a broken local file held up applies once that is mended', async () => {
  const centre = await httpCentre(GOOD);
  const folder = scratch(bootFile(centre.url));
  const { limits, logged } = await service(folder);
  folder.write('conf/app.yaml', 'a: [');
  centre.text = 'limits.low: 3';
  await centre.polled();
  expect([limits.value.low, logged('rejected').length]).toEqual([1, 1]);
  folder.write('conf/app.yaml', 'a: []');
  await until(() => limits.value.low).toBe(3);
});

test('refresh() pulls at once, rejects a bad value, and does without a centre that is down', async () => {
  const centre = await httpCentre(GOOD);
  const { running, limits } = await service(scratch(bootFile(centre.url, { interval: '1h' })));
  centre.text = 'limits.low: 3';
  await running.refresh();
  expect(limits.value).toEqual({ low: 3, high: 0 });

  centre.respond = (res) => res.writeHead(500).end();
  running.set('limits.high', 4);
  await running.refresh();
  expect(limits.value).toEqual({ low: 3, high: 4 });

  [centre.text, centre.respond] = ['limits: { low: 5, high: -1 }', undefined];
  await expect(running.refresh()).rejects.toThrow('must not be negative');
  expect(limits.value).toEqual({ low: 3, high: 4 });
});

test("a user's centre is watched, and closed at a stop and after a failed start", async () => {
  const store = Object.assign(new EventEmitter(), { low: '1', closed: 0 });
  const own = ({ url, boot }) => ({
    pull: async () => ({ properties: { 'limits.low': store.low, url, zone: boot.get('zone') } }),
    waitForChange: (signal) => once(store, 'change', { signal }),
    close: () => store.closed++,
  });
  const folder = scratch({
    ...bootFile('own://a/b', { interval: '1h' }),
    'conf/boot.yml': 'zone: eu',
  });
  store.low = 'x';
  await expect(service(folder, { centres: { own } })).rejects.toThrow('(from own://a/b) must be');
  expect(store.closed).toBe(1);

  store.low = '1';
  const { running, limits } = await service(folder, { centres: { own } });
  expect(running.properties.resolve('${url} ${zone}')).toBe('own://a/b eu');
  store.low = '2';
  store.emit('change');
  await until(() => limits.value.low).toBe(2);
  await running.stop();
  expect([store.closed, store.listenerCount('change')]).toEqual([2, 0]);
});

test('a source whose watch always fails is polled, and that is logged once', async () => {
  let pulls = 0;
  const own = () => ({
    pull: async () => ({ properties: { 'limits.low': String(Math.min(++pulls, 5)) } }),
    waitForChange: () => Promise.reject(new Error('no streams here')),
  });
  const { limits, logged } = await service(scratch(bootFile('own://a')), { centres: { own } });
  await until(() => limits.value.low).toBe(5);
  expect(logged('cannot be watched')).toMatchObject([{ reason: 'no streams here' }]);
});

test('startTest reads no source and no copy', async () => {
  const centre = await httpCentre(GOOD);
  const folder = scratch(bootFile(centre.url, { token: '${API_TOKEN}' }));
  await (await service(folder, { env: { API_TOKEN: 'x' } })).running.stop();
  const { length } = centre.requests;
  await using run = await startTest(createApp(), { cwd: folder.dir });
  await run.refresh();
  expect([run.properties.keys(), centre.requests.length]).toEqual([[], length]);
});

test('watched files: an edit, a broken edit, a new file and a removed one', async () => {
  const folder = scratch({
    'conf/boot.yaml': 'spring.app.config-local.watch: true',
    'conf/app.yaml': GOOD,
  });
  const { limits, seen, logged, logText } = await service(folder, { files: ['extra.json'] });
  const unwatched = await service(folder, { env: { GS_SPRING_APP_CONFIG_LOCAL_WATCH: 'false' } });
  folder.write('conf/app.yaml', 'limits.low: 3');
  await until(() => limits.value.low).toBe(3);
  folder.write('conf/app.yaml', 'limits.pin: "hunter2');
  await until(() => logged('rejected')).toHaveLength(1);
  folder.write('extra.json', '{ "limits.high": 4 }');
  fs.rmSync(folder.path('conf/app.yaml'));
  await until(() => seen).toEqual([
    { low: 3, high: 0 },
    { low: 0, high: 4 },
  ]);
  expect(logged('changed')[0].keys).toEqual(['limits.high', 'limits.low']);
  expect(logText()).not.toContain('hunter2');
  expect(unwatched.seen).toEqual([]);
});

test('a watched folder may go and come back', async () => {
  const folder = scratch({ 'conf/app.yaml': GOOD });
  const { limits } = await service(folder, { env: WATCH });
  fs.rmSync(folder.path('conf'), { recursive: true });
  await until(() => limits.value.low).toBe(0);
  folder.write('conf/app.yaml', 'limits.low: 3');
  await until(() => limits.value.low).toBe(3);
});

test.skipIf(process.platform === 'win32')("a ConfigMap's symlink swap is one change", async () => {
  const folder = scratch();
  // As the kubelet does it: a new folder, a rename of the link to it, and the old folder removed.
  function publish(version) {
    folder.write(`conf/..${version}/app.yaml`, `limits.low: ${version}`);
    folder.write(`conf/..${version}/app.properties`, `limits.high=${version}`);
    fs.symlinkSync(`..${version}`, folder.path('conf/..data_tmp'));
    fs.renameSync(folder.path('conf/..data_tmp'), folder.path('conf/..data'));
    fs.rmSync(folder.path(`conf/..${version - 1}`), { recursive: true, force: true });
  }
  publish(1);
  for (const name of ['app.yaml', 'app.properties']) {
    fs.symlinkSync(`..data/${name}`, folder.path(`conf/${name}`));
  }
  const { seen } = await service(folder, { env: WATCH });
  for (const version of [2, 3]) {
    publish(version);
    await until(() => seen.length).toBe(version - 1);
  }
  expect(seen).toEqual([
    { low: 2, high: 2 },
    { low: 3, high: 3 },
  ]);
});

test.skipIf(process.platform === 'win32')('a rotated secret is one change', async () => {
  const folder = scratch({ 'conf/app.yaml': 'spring.config.import: configtree:run/', pin: '1' });
  function publish(version) {
    for (const name of ['low', 'high']) {
      folder.write(`run/..${version}/limits.${name}`, `${version}\n`);
    }
    fs.symlinkSync(`..${version}`, folder.path('run/..data_tmp'));
    fs.renameSync(folder.path('run/..data_tmp'), folder.path('run/..data'));
    fs.rmSync(folder.path(`run/..${version - 1}`), { recursive: true, force: true });
  }
  publish(1);
  for (const name of ['limits.low', 'limits.high']) {
    fs.symlinkSync(`..data/${name}`, folder.path(`run/${name}`));
  }
  const { seen } = await service(folder, { env: { ...WATCH, GS_LIMITS_PIN_FILE: 'pin' } });
  publish(2);
  await until(() => seen).toEqual([{ low: 2, high: 2, pin: 1 }]);
  folder.write('pin', '22');
  await until(() => seen.at(-1)).toEqual({ low: 2, high: 2, pin: 22 });
});

test('an import is watched, even while it is missing', async () => {
  const folder = scratch({ 'conf/app.yaml': 'spring.config.import: optional:a.yaml' });
  const { limits, logged } = await service(folder, { env: WATCH });
  folder.write('conf/a.yaml', 'limits.low: 1');
  await until(() => limits.value.low).toBe(1);
  folder.write('conf/a.yaml', 'spring.config.import: b.yaml');
  await until(() => logged('rejected')).toHaveLength(1);
  folder.write('conf/b.yaml', 'limits.low: 2');
  await until(() => limits.value.low).toBe(2);
});
