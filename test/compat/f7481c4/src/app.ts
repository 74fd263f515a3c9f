import { createApp, HttpHandler, logger, token } from 'gs-toolchain';
import { t, value } from 'gs-toolchain/conf';
import { createRouter, HttpError, requestId } from 'gs-toolchain/web';
import { routes, type WireServer } from '../generated/wire/server.js';

const Settings = t.struct({
  yaml: t.string(),
  toml: t.string(),
  json: t.int(),
  properties: t.string(),
  dotenv: t.string(),
  remote: t.string(),
  profile: t.string().default('none'),
  hosts: t.list(t.string()),
  wait: t.duration(),
});

const Service = token<WireServer>('Service');
const echo = <Value>(request: Value): Value => request;

const app = createApp();

app.object(Service, {
  echo,
  echoForm: echo,
  putItem: echo,
  getItem: echo,
  find: echo,
  send: echo,
  addItem(item, context) {
    context.status(201);
    context.setHeader('location', `/items/${item.name}`);
    return item;
  },
  newest() {
    throw new HttpError(404, 'there is no item yet');
  },
  fetch: (request) => request.rest,
  adopt: (pet) => [pet],
  signUp() {},
  ping() {},
  async *watch() {
    yield { n: 1, text: 'é😀' };
    yield { n: 2 };
  },
});

app.factory(
  HttpHandler,
  (service, settings, log) => {
    const router = createRouter({ logger: log });
    router.use(requestId());
    router.service(routes(service, { validators: { isbn: (text) => text.startsWith('978') } }));
    router.get('/settings', () => settings);
    return router;
  },
  [Service, value('shop', Settings), logger('http')],
);

export default app;
