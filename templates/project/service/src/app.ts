import { createApp, HttpHandler, logger } from 'gs-toolchain';
import { t, value } from 'gs-toolchain/conf';
import { createHandler } from './http.js';
import { NoteService } from './notes/service.js';
import { Notes, storage } from './notes/storage.js';
__IMPORT_TELEMETRY__;

const PageSize = t.int().check((size) => size > 0, 'must be positive');

const app = createApp();
__USE_TELEMETRY__;
app.use(storage);
app.provide(NoteService, [Notes, value('notes.max-page-size', PageSize)]);
app.factory(HttpHandler, createHandler, [
  NoteService,
  logger('http'),
  value('docs.enabled', t.bool().default(false)),
  value('api.check-responses', t.bool().default(false)),
]);

export default app;
