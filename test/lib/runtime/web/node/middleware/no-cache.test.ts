import { noCache } from 'gs-toolchain/web';
import { expect, test } from 'vitest';
import { scratch } from '../../../../../support/scratch.js';
import { serve } from '../../../../../support/web.js';

test('a response may not be kept, and is never a 304', async () => {
  const { dir } = scratch({ a: 'text' });
  const { get, send } = await serve((router) => {
    router.use(noCache()).static('/', dir, { maxAge: 60 });
    router.put('/a', (ctx) => ctx.header('if-none-match'));
  });
  const { headers } = await get('/a');
  expect(headers).toMatchObject({
    'cache-control': expect.stringMatching(/^no-store/),
    pragma: 'no-cache',
  });
  const conditions = {
    'if-none-match': headers.etag,
    'if-modified-since': headers['last-modified'],
  };
  expect(await get('/a', conditions)).toMatchObject({ status: 200, text: 'text' });
  expect((await send('PUT', '/a', undefined, { 'if-none-match': '*' })).text).toBe('*');
});
