import { createRouter } from 'gs-toolchain/web';
import { expect, test } from 'vitest';
import { serveWire, validators, wire, wireService } from '../../../../../support/wire-service.js';

const strict = await serveWire({}, { strictJson: true });
const lax = await serveWire();

test.each([
  ['/echo', '{"cuont":1,"__proto__":null}', ['/cuont', '/__proto__']],
  ['/echo', '{"tree":{"children":[{},{"a/b":1}]}}', ['/tree/children/1/a~1b']],
  ['/echo', '{"note":{"field_type":"text","text":"a","n":1}}', ['/note/n']],
  ['/pets:adopt', '{"FieldType":"Cat","Cat":{"name":"a","x":1},"Dog":{}}', ['/Cat/x', '/Dog']],
])('%s refuses %s, which is otherwise taken', async (path, body, pointers) => {
  const errors = pointers.map((pointer) => `body ${pointer} is not a known field`);
  expect((await strict.send('POST', path, body)).errors).toEqual(errors);
  expect((await lax.send('POST', path, body)).status).toBe(200);
});

test('a field that travels elsewhere is refused in the body', async () => {
  expect((await strict.send('PUT', '/items/1', '{"id":"2","version":1}')).errors).toEqual([
    'body /id belongs in the path, as id',
    'body /version belongs in the query, as v',
  ]);
});

test('maps, any, embedded and null fields, forms and the generated client pass', async () => {
  const body = '{"by":"a","labels":{"x":"y"},"extra":{"z":1},"re/named":null}';
  expect((await strict.send('POST', '/echo', body)).status).toBe(200);
  const form = new URLSearchParams({ submit: 'Go', name: 'a' });
  expect((await strict.send('PUT', '/items/1?other=1', form)).status).toBe(200);
  expect(await strict.api.putItem({ id: '1', token: 't', version: 2 })).toMatchObject({ id: '1' });
  expect(await strict.api.adopt({ FieldType: 'Dog', Dog: {} })).toHaveLength(1);
});

test('code that was generated before the option is refused by it, and served without', () => {
  const old = wire.server
    .routes(wireService().service, { validators })
    .map((route) => ({ ...route, canBeStrict: undefined }));
  expect(() => createRouter({ strictJson: true }).service(old)).toThrow('Run gs http-gen again');
  expect(createRouter().service(old).routes()[0]).toEqual({
    method: 'POST',
    path: '/echo',
    name: 'Echo',
  });
});

test('a registered media type reaches generated routes, and is checked like JSON', async () => {
  strict.router.mediaType('text/x-pair', (bytes) => Object.fromEntries([String(bytes).split(':')]));
  const post = (body) => strict.send('POST', '/items', body, { 'content-type': 'text/x-pair' });
  expect((await post('name:a')).json.name).toBe('a');
  expect((await post('nmae:a')).errors).toEqual(['body /nmae is not a known field']);
});
