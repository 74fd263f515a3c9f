// The service of the data fixture, whose handlers echo. The Go fixture does the same.
import { createRouter } from 'gs-toolchain/web';
import { pathToFileURL } from 'node:url';
import { generate, idlFixture, listen } from './generated.js';

const generated = await generate(idlFixture('data'));
export const data = {
  ...generated,
  url: pathToFileURL(generated.folder.path('dist/index.mjs')).href,
};

const echo = (request) => request;
const HANDLERS = {
  ...{ profile: echo, mixed: echo, labelled: echo, pet: echo, emails: echo, lookup: echo },
  pets: () => [{ kind: 'cat', name: 'Tom' }, { kind: 'dog' }],
};

/** `requests` are those that reached a handler. */
export async function serveData(handlers = {}) {
  const requests = [];
  const intercept = [(call, next) => (requests.push(call.request), next())];
  const url = await listen(
    createRouter().service(data.server.dataRoutes({ ...HANDLERS, ...handlers }, { intercept })),
  );
  return { url, requests, api: data.client.createClient({ baseUrl: url }).data };
}
