import express from 'express';
import { compile, compileProject } from 'gs-toolchain/idl';
import { apiDocs } from 'gs-toolchain/web';
import helmet from 'helmet';
import { describe, expect, test } from 'vitest';
import { sampleFile } from '../../src/lib/tools/idl/samples/files.js';
import { Random } from '../../src/lib/tools/idl/samples/random.js';
import { chromiumPath, withPage } from '../support/browser.js';
import { idlFixture, listen } from '../support/generated.js';
import { startServing } from '../support/idl-serve.js';
import { documentOf } from '../support/openapi.js';
import { wireRouter } from '../support/wire-service.js';

/** Opens an operation, sends its request as the page has filled it in, and reads the answer. */
async function tryOut(page, operationId, fields = {}) {
  const operation = page.locator(`[id^="operations-"][id$="-${operationId}"]`);
  // By keyboard, which needs no painted frame.
  await operation.locator('.opblock-summary-control').press('Enter');
  // Swagger UI shows the button before it has resolved the operation, and the responses after.
  await operation.locator('.responses-wrapper').waitFor();
  for (const [name, text] of Object.entries(fields)) {
    await operation.getByPlaceholder(name, { exact: true }).fill(text);
  }
  await operation.getByRole('button', { name: 'Execute' }).press('Enter');
  const answer = operation.locator('.live-responses-table tbody');
  const status = await answer.locator('.response-col_status').textContent();
  return { status, body: await answer.locator('pre').first().textContent() };
}

/** Fills in the dialog of one scheme, whose inputs take `texts` in turn. */
async function signIn(page, scheme, texts) {
  await page.locator('.auth-wrapper .authorize').first().press('Enter');
  const heading = page.locator('h4', { hasText: new RegExp(`^${scheme}\\s`) });
  const form = page.locator('.auth-container', { has: heading });
  for (const [index, text] of texts.entries()) await form.locator('input').nth(index).fill(text);
  await form.locator('button.authorize').press('Enter');
  await form.getByRole('button', { name: 'Remove authorization' }).waitFor();
  await form.locator('.btn-done').press('Enter');
}

describe.skipIf(!chromiumPath)('in Chromium', () => {
  test('the docs page of gs idl serve sends requests that pass the rules', async () => {
    const { url } = await startServing([idlFixture('contract')]);
    await withPage(`${url}/docs`, async (page) => {
      expect(await page.title()).toBe('Library');
      const book = await tryOut(page, 'AddBook');
      expect(book.status).toBe('200');
      expect(JSON.parse(book.body).isbn).toMatch(/^\d{13}$/);
      expect((await tryOut(page, 'Watch')).body).toContain('data: {"field_type"');
    });
  });

  test('the docs page of gs idl serve signs in with every kind of scheme', async () => {
    const { url } = await startServing([idlFixture('exchange')]);
    await withPage('about:blank', async (page) => {
      const elsewhere = [];
      const isElsewhere = (target) => target.origin !== url;
      await page.route(isElsewhere, (route) => {
        elsewhere.push(route.request().url());
        return route.abort();
      });
      await page.goto(`${url}/docs`);
      expect((await tryOut(page, 'Access_Both')).status).toMatch('401');
      for (const [scheme, operation, ...texts] of [
        ['Key', 'ByKey', 'k'],
        ['QueryKey', 'ByQueryKey', 'q'],
        ['Session', 'BySession', 's'],
        ['Token', 'ByToken', 't'],
        ['Login', 'ByLogin', 'ann', 'secret'],
        ['OAuth', 'ByOAuth', 'o'],
        ['OpenId', 'ByOpenId', 'i'],
        ['Prefixed', 'ByPrefixed', 'Token p'],
      ]) {
        await signIn(page, scheme, texts);
        expect((await tryOut(page, `Access_${operation}`)).status, scheme).toBe('200');
      }
      expect(await page.context().cookies()).toEqual([]);
      expect(elsewhere).toEqual([]);
    });
  });

  test('behind helmet the page gets a token from an OAuth server on another origin', async () => {
    const provider = await listen(
      express()
        .get('/authorize', ({ query }, res) => {
          res.redirect(`${query.redirect_uri}?code=c1&state=${encodeURIComponent(query.state)}`);
        })
        .post('/token', express.urlencoded(), ({ body }, res) => {
          res.set('access-control-allow-origin', '*').json({ access_token: `for-${body.code}` });
        })
        .options('/token', (_req, res) => {
          res
            .set({ 'access-control-allow-origin': '*', 'access-control-allow-headers': '*' })
            .end();
        }),
    );
    const text = `
      auth OAuth (scheme="oauth2", authorization_url="${provider}/authorize", token_url="${provider}/token")
      rpc Who() string { method=GET; path="/who"; auth=OAuth }`;
    const url = await listen(
      express()
        .use(helmet(), apiDocs(documentOf(compile([{ path: 'a.idl', text }]).api)))
        .get('/who', (req, res) => res.json(req.headers.authorization)),
    );
    await withPage(`${url}/docs`, async (page) => {
      await signIn(page, 'OAuth', ['client']);
      expect((await tryOut(page, 'Who')).body).toBe('"Bearer for-c1"');
    });
  });

  test('the sample pictures can be shown', async () => {
    const types = ['image/png', 'image/gif', 'image/jpeg', 'image/svg+xml'];
    const sources = types.map((wanted) => {
      const { type, content } = sampleFile([wanted], new Random(''));
      return `data:${type};base64,${Buffer.from(content).toString('base64')}`;
    });
    const html = sources.map((source) => `<img src="${source}">`).join('');
    const widths = await withPage(`data:text/html,${encodeURIComponent(html)}`, (page) =>
      page.locator('img').evaluateAll((images) => images.map((image) => image.naturalWidth)),
    );
    expect(widths).toEqual([1, 1, 1, 200]);
  });

  test('behind a prefix and helmet the page calls the API, and asks no other host', async () => {
    const document = documentOf(compileProject([idlFixture('wire')]).api);
    const asked = [];
    const elsewhere = await listen((req, res) => res.end(String(asked.push(req.url))));
    document.info.description = `![](${elsewhere}/image.png)`;
    const { router, calls } = wireRouter();
    const url = await listen(
      express()
        .use(helmet())
        .use('/api', router.use(apiDocs(document))),
    );

    await withPage(`${url}/api/docs/`, async (page) => {
      await page.locator('.opblock').first().waitFor();
      const requested = [];
      page.on('request', (request) => requested.push(request.url()));
      await page.goto(`${url}/api/docs`);
      expect(await tryOut(page, 'GetItem', { id: 'seven' })).toMatchObject({ status: '200' });
      expect(await tryOut(page, 'EchoForm')).toMatchObject({ status: '200' });
      expect(await tryOut(page, 'Echo')).toMatchObject({ status: '200' });
      const allowed = [`${url}/api/`, 'data:', `${elsewhere}/image.png`];
      expect(requested.filter((each) => !allowed.some((start) => each.startsWith(start)))).toEqual(
        [],
      );
    });
    expect(asked).toEqual([]);
    const form =
      document.paths['/form'].post.requestBody.content['application/x-www-form-urlencoded'];
    const [[tag], [filters]] = ['tag', 'filters'].map(
      (name) => form.schema.properties[name].examples,
    );
    expect(calls.slice(0, 2)).toMatchObject([
      { id: 'seven' },
      { tag, filters: filters.map((text) => JSON.parse(text)) },
    ]);
  });
});
