import { build } from 'esbuild';
import { apiDocs, createRouter } from 'gs-toolchain/web';
import fs from 'node:fs';
import path from 'node:path';
import { compileProject } from 'gs-toolchain/idl';
import { expect, test } from 'vitest';
import { runNode } from '../../support/cli.js';
import { idlFixture, listen } from '../../support/generated.js';
import { documentOf } from '../../support/openapi.js';
import { root, scratch } from '../../support/scratch.js';

const document = documentOf(compileProject([idlFixture('wire')]).api);

test('it serves the page and the document, and passes on all else', async () => {
  const titled = { ...document, info: { title: '<b>' } };
  const url = await listen(createRouter().use(apiDocs(titled, { path: '/v1/help' })));
  expect(await (await fetch(`${url}/v1/help?x`)).text()).toContain('<title>&#60;b&#62;</title>');
  const response = await fetch(`${url}/v1/help/openapi.json`);
  expect(await response.json()).toEqual(titled);

  const headers = { 'if-none-match': response.headers.get('etag') };
  expect((await fetch(response.url, { headers })).status).toBe(304);
  for (const other of ['/docs', '/v1/helper', '/v1/help/other', '/v1/help-start.js']) {
    expect((await fetch(url + other)).status).toBe(404);
  }
  expect((await fetch(`${url}/v1/help`, { method: 'POST' })).status).toBe(404);
});

test.each(['/api/docs', '/api/docs/', '/help', '/help/'])(
  'under a mount, the links of the page at %s lead to its files',
  async (target) => {
    const router = createRouter()
      .mount('/api', createRouter().use(apiDocs(document)))
      .mount('/help', createRouter().use(apiDocs(document, { path: '/' })));
    const page = await fetch((await listen(router)) + target);
    const links = [...(await page.text()).matchAll(/"(\.\/[^"]+)"/g)].map(([, link]) => link);
    const files = await Promise.all(links.map((link) => fetch(new URL(link, page.url))));
    expect(files.map((file) => file.status)).toEqual([200, 200, 200, 200]);
  },
);

test('it refuses what is not a document or a path', () => {
  expect(() => apiDocs('gen/openapi.json')).toThrow(/takes an OpenAPI document/);
  expect(() => apiDocs({ default: document })).toThrow(/takes an OpenAPI document/);
  expect(() => apiDocs(document, { path: 'docs' })).toThrow(/must be like '\/docs'/);
});

test('a service bundled into one file has the viewer only if it shows docs', async () => {
  const folder = scratch({
    'plain.mjs': `import { createRouter } from 'gs-toolchain/web'; createRouter();`,
    'docs.mjs': `
      import { createServer } from 'node:http';
      import { apiDocs, createRouter } from 'gs-toolchain/web';
      const server = createServer(createRouter().use(apiDocs({ openapi: '3.1.0' })));
      server.listen(0, '127.0.0.1', async () => {
        const response = await fetch('http://127.0.0.1:' + server.address().port + '/docs/swagger-ui.js');
        console.log((await response.text()).length);
        server.close().closeAllConnections();
      });`,
  });
  folder.link('gs-toolchain');
  const out = scratch();
  await build({
    entryPoints: [folder.path('plain.mjs'), folder.path('docs.mjs')],
    outdir: out.dir,
    outExtension: { '.js': '.mjs' },
    bundle: true,
    platform: 'node',
    format: 'esm',
    banner: { js: "const require = (await import('node:module')).createRequire(import.meta.url);" },
  });
  const viewer = path.join(root, 'node_modules/swagger-ui-dist/swagger-ui-bundle.js');
  const { stdout } = await runNode([out.path('docs.mjs')]);
  expect(Number(stdout)).toBe(fs.readFileSync(viewer, 'utf8').length);
  expect(out.read('plain.mjs')).not.toContain('swagger-ui-dist');
});
