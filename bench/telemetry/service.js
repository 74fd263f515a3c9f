// An app with generated routes and async handlers. It answers each message with its CPU time.
import { createApp, HttpHandler } from 'gs-toolchain';
import { createRouter, requestId } from 'gs-toolchain/web';
import { routes } from '../.work/api/server.js';
import { newUser } from '../support/user.js';

const { middleware, usesTelemetry } = JSON.parse(process.argv[2]);

const repository = { find: async (id) => ({ id, ...newUser }) };
const service = {
  addUser: async (user) => ({ id: 1, ...user }),
  getUser: async ({ id, age }) => ({ ...(await repository.find(id)), age }),
  listUsers: async () => ({ users: [] }),
};

const router = createRouter().service(routes(service));
if (middleware) router.use(requestId(middleware));
const app = createApp({ defaults: { 'http.server.addr': '127.0.0.1:0' } });
app.object(HttpHandler, router);
if (usesTelemetry) app.use((await import('gs-toolchain/otel')).telemetry());

const running = await app.start({ argv: [] });
process.on('message', () => process.send(process.cpuUsage()));
process.on('disconnect', () => running.stop());
process.send(running.httpAddress.port);
