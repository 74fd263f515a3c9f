import { createApp, HttpHandler, logger } from 'gs-toolchain';
import { t, value } from 'gs-toolchain/conf';
import { createHandler } from './http.js';
import { NoteService } from './notes/service.js';
import { Notes, storage } from './notes/storage.js';

const PageSize = t.int().check((size) => size > 0, 'must be positive');

const app = createApp();
app.use(storage);
app.provide(NoteService, [Notes, value('notes.max-page-size', PageSize)]);
app.factory(HttpHandler, createHandler, [
  NoteService,
  logger('http'),
  value('docs.enabled', t.bool().default(false)),
]);

export default app;
