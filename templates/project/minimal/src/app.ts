import { createApp, HttpHandler } from 'gs-toolchain';
import { t, value } from 'gs-toolchain/conf';
import { createRouter, type Router } from 'gs-toolchain/web';
__IMPORT_TELEMETRY__;

function createHandler(greeting: string): Router {
  const router = createRouter();
  router.get('/hello', (ctx) => `${greeting}, ${ctx.query.get('name') ?? 'world'}!\n`);
  return router;
}

const app = createApp();
__USE_TELEMETRY__;
app.factory(HttpHandler, createHandler, [
  value('greeting', t.string().describe('The first word of each answer.')),
]);

export default app;
