import { createApp, HttpHandler } from 'gs-toolchain';
import { t, value } from 'gs-toolchain/conf';
import { createRouter, type Router } from 'gs-toolchain/web';

function createHandler(greeting: string): Router {
  const router = createRouter();
  router.get('/hello', (ctx) => `${greeting}, ${ctx.query.get('name') ?? 'world'}!\n`);
  return router;
}

const app = createApp();
app.factory(HttpHandler, createHandler, [value('greeting', t.string())]);

export default app;
