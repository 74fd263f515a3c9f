import { compileProject } from 'gs-toolchain/idl';
import { beforeAll, expect, test } from 'vitest';
import { idlFixture } from '../../support/generated.js';
import { startServing } from '../../support/idl-serve.js';
import { documentOf, schemaChecker } from '../../support/openapi.js';

const document = documentOf(compileProject([idlFixture('data')]).api);
let url;
beforeAll(async () => {
  ({ url } = await startServing([idlFixture('data')]));
});

async function send(method, path, body) {
  const headers = { 'content-type': 'application/json' };
  const response = await fetch(url + path, { method, headers, body: JSON.stringify(body) });
  expect(response.status, await response.clone().text()).toBe(200);
  return response.json();
}

test.each([
  ['patch', '/profile'],
  ['post', '/mixed'],
  ['post', '/labelled'],
  ['post', '/pet'],
])('%s %s takes its example, and answers with a sample that it takes too', async (method, path) => {
  const { requestBody, responses } = document.paths[path][method];
  const [{ example }] = Object.values(requestBody.content);
  const sample = await send(method.toUpperCase(), path, example);
  expect(schemaChecker(document)(responses[200].content['application/json'].schema)(sample)).toBe(
    true,
  );
  await send(method.toUpperCase(), path, sample);
});

test('dates, string enums and null are repeated from the request', async () => {
  const given = {
    birthday: '1990-05-04',
    stamp: '2026-01-01T10:00:00+05:30',
    odd: '',
    bio: null,
    level: null,
  };
  const answer = await send('PATCH', '/profile', { ...given, createdAt: given.stamp });
  expect(answer).toMatchObject({ ...given, createdAt: '2026-01-01T04:30:00.000Z' });
});
