import type { Logger } from 'gs-toolchain';
import { accessLog, apiDocs, createRouter, requestId, type Router } from 'gs-toolchain/web';
import document from './gen/openapi.json' with { type: 'json' };
import { notesRoutes, type NotesServer } from './gen/server.js';

export function createHandler(
  notes: NotesServer,
  logger: Logger,
  showsDocs: boolean,
  checkResponses: boolean,
): Router {
  const router = createRouter({ logger, checkResponses });
  router.use(requestId());
  router.use(accessLog({ logger }));
  if (showsDocs) router.use(apiDocs(document));
  router.service(notesRoutes(notes));
  return router;
}
