import { createRouter } from 'gs-toolchain/web';
import { generate, idlFixture, listen } from './generated.js';

export const wire = await generate(idlFixture('wire'));
export const validators = { isbn: (text) => text.startsWith('978') };

const echo = (request) => request;
const HANDLERS = {
  echo,
  echoForm: echo,
  putItem: echo,
  addItem: echo,
  getItem: echo,
  find: echo,
  send: echo,
  newest: () => ({ name: 'newest' }),
  fetch: (request) => request.rest,
  adopt: (pet) => [pet],
  signUp() {},
  ping() {},
  *watch() {
    yield { n: 1, text: 'é😀' };
    yield { n: 2 };
  },
};

/** The wire fixture's service, whose handlers echo unless `handlers` replaces them. */
export function wireService(handlers = {}) {
  const calls = [];
  const entries = Object.entries({ ...HANDLERS, ...handlers }).map(([name, handler]) => [
    name,
    (request, context) => {
      calls.push(request);
      return handler(request, context);
    },
  ]);
  return { service: Object.fromEntries(entries), calls };
}

export function wireRouter(handlers = {}, options = {}) {
  const { service, calls } = wireService(handlers);
  const logged = [];
  const logger = { error: (details) => logged.push(details.err) };
  const router = createRouter({ logger, ...options });
  router.service(wire.server.routes(service, { validators }));
  return { router, calls, logged };
}

export async function serveWire(handlers = {}, options = {}) {
  const served = wireRouter(handlers, options);
  const url = await listen(served.router);

  /** A request without the generated client. A string body is sent as JSON. */
  async function send(method, target, body?, headers = {}) {
    const type = typeof body === 'string' ? { 'content-type': 'application/json' } : {};
    const init = { method, body, headers: { ...type, ...headers }, duplex: 'half' };
    const response = await fetch(url + target, init);
    const text = await response.text();
    const isJson = text !== '' && /json/.test(response.headers.get('content-type'));
    const json = isJson ? JSON.parse(text) : undefined;
    const errors = json?.errors?.map((error) => `${error.in} ${error.pointer} ${error.detail}`);
    return { status: response.status, headers: response.headers, text, json, errors };
  }
  return { ...served, url, send, api: wire.client.createClient({ baseUrl: url }) };
}

export async function collect(events) {
  const all = [];
  for await (const event of events) all.push(event);
  return all;
}
