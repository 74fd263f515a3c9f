import { build } from 'esbuild';
import { Linter } from 'eslint';
import globals from 'globals';
import { HttpError, toFetchHandler } from 'gs-toolchain/web/fetch';
import { isBuiltin } from 'node:module';
import { setTimeout as sleep } from 'node:timers/promises';
import vm from 'node:vm';
import { describe, expect, test } from 'vitest';
import { root } from '../../support/scratch.js';
import { formData } from '../../support/web.js';
import { validators, wire, wireService } from '../../support/wire-service.js';

const routesOf = (handlers?) => wire.server.routes(wireService(handlers).service, { validators });
const request = (path, init?) => new Request(`https://shop.example${path}`, init);

describe('the built file, with all that it imports', async () => {
  const { metafile, outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: ['dist/web-fetch.cjs'],
    bundle: true,
    treeShaking: false,
    platform: 'node',
    globalName: 'web',
    format: 'iife',
    metafile: true,
    write: false,
    logLevel: 'error',
  });
  const code = outputFiles[0].text;

  test('imports no module of Node', () => {
    const imports = Object.values(metafile.inputs).flatMap((input) => input.imports);
    expect(imports.length).toBeGreaterThan(1);
    expect(imports.map(({ path }) => path).filter(isBuiltin)).toEqual([]);
  });

  test('names no global that a worker lacks', () => {
    const config = { languageOptions: { globals: globals.worker }, rules: { 'no-undef': 2 } };
    const messages = new Linter().verify(code, config, { allowInlineConfig: false });
    expect(messages.map(({ message }) => message)).toEqual([]);
  });

  test('serves where there is only the web platform, and no eval', async () => {
    const platform = {
      Response,
      Headers,
      ReadableStream,
      AbortController,
      TextEncoder,
      TextDecoder,
    };
    const timers = { setInterval: (...given) => Number(setInterval(...given)), clearInterval };
    const context = vm.createContext(
      { ...platform, ...timers },
      { codeGeneration: { strings: false } },
    );
    vm.runInContext(code, context);
    const handler = context.web.toFetchHandler(routesOf());
    const text = async (...given) => (await handler(request(...given))).text();

    expect(await text('/items/7', { headers: { cookie: 'visits=2' } })).toContain('"visits":2');
    expect(await text('/items', { method: 'POST', body: Buffer.from('{"count":2}') })).toContain(
      '"count":2',
    );
    const body = formData({ title: new File(['é'], 'a') });
    expect(await text('/uploads', { method: 'POST', body })).toContain('"title":"é"');
    expect(await text('/feed')).toMatch(/^data: .*\n\ndata: .*\n\n$/);
  });
});

test("a prefix, strict JSON, and locals made from the host's arguments", async () => {
  const handler = toFetchHandler(routesOf({ fetch: (_, { locals }) => locals.shop }), {
    prefix: '/api/',
    strictJson: true,
    locals: async (_, env) => env ?? Promise.reject(new HttpError(401)),
  });
  expect(await (await handler(request('/api/files/a'), { shop: 's' })).json()).toBe('s');
  expect((await handler(request('/api/files/a'))).status).toBe(401);
  expect((await handler(request('/files/a'), {})).status).toBe(404);
  const post = request('/api/items', { method: 'POST', body: Buffer.from('{"x":1}') });
  expect((await (await handler(post, {})).json()).errors[0].detail).toBe('is not a known field');
});

test('a slow reader holds a stream back, and cancelling ends it', async () => {
  const progress = { made: 0, isEnded: false };
  function* watch() {
    try {
      while (progress.made++ < 10_000) yield { text: 'x'.repeat(10_000) };
    } finally {
      progress.isEnded = true;
    }
  }
  const response = await toFetchHandler(routesOf({ watch }))(request('/feed'));
  await sleep(50);
  expect(progress.made).toBeLessThan(20);
  await response.body.cancel();
  await expect.poll(() => progress.isEnded).toBe(true);
});

test('a quiet stream beats, and an aborted request ends it and still gets a response', async () => {
  const watch = (_, { signal }) => sleep(600_000, [], { signal });
  const logged = [];
  const options = { heartbeat: 10, logger: { error: (details) => logged.push(details) } };
  const handler = toFetchHandler(routesOf({ watch, ping: watch }), options);
  const controller = new AbortController();
  const [feed, ping] = ['/feed', '/ping'].map((path) =>
    request(path, { signal: controller.signal }),
  );
  const [response, waiting] = [await handler(feed), handler(ping)];
  controller.abort();
  expect(await response.text()).toMatch(/^(:\n\n)+$/);
  expect([(await waiting).status, logged, feed.signal.aborted]).toEqual([499, [], true]);
});
