import { accessLog, createRouter, HttpError, requestId } from 'gs-toolchain/web';
import type { Logger, Router, Socket } from 'gs-toolchain/web';
import { randomUUID } from 'node:crypto';
import path from 'node:path';
import { z } from 'zod';
import type { Board } from './board.js';

const NewNotice = z.object({ text: z.string().trim().min(1).max(200), file: z.file().optional() });
const NoticeId = z.object({ id: z.int() });
const Position = z.object({ after: z.int().min(0).default(0) });

type SiteLogger = Logger & { info(details: object, message: string): void };

export function createSite(board: Board, uploads: string, logger: SiteLogger): Router {
  const helpers = { kilobytes: (bytes: number) => `${Math.ceil(bytes / 1000)} kB` };
  const templates = { dir: new URL('views', import.meta.url), helpers };
  const router = createRouter({ logger, templates });

  router.use(requestId(), accessLog({ logger }));
  router.renderer((ctx, { value, error }) => (error ? ctx.template('error', { error }) : value));
  router.static('/assets', new URL('public', import.meta.url));

  router.get('/', (ctx) => ctx.template('board', { notices: board.notices }));

  router.post('/notices', { body: NewNotice }, async (ctx) => {
    const { text, file } = ctx.input.body;
    const key = randomUUID();
    if (file) await ctx.saveFile(file, path.join(uploads, key));
    board.add(text, file && { name: file.name, size: file.size, key });
    ctx.redirect('/', 303);
  });

  router.get('/notices/{id}/file', { path: NoticeId }, (ctx) => {
    const file = board.notices[ctx.input.path.id - 1]?.file;
    if (!file) throw new HttpError(404, 'That notice has no file.');
    return ctx.attachment(file.key, file.name, { root: uploads });
  });

  router.get('/events', { query: Position }, (ctx) =>
    ctx.sse(async function* (signal) {
      const seen = Number(ctx.lastEventId) || ctx.input.query.after;
      for await (const { id, text } of board.follow(seen, signal)) {
        yield { id, event: 'notice', data: { text } };
      }
    }),
  );

  const sockets = new Set<Socket>();
  router.websocket('/chat', { messageLimit: 1000 }, async (socket) => {
    sockets.add(socket);
    for await (const message of socket) {
      for (const other of sockets) void other.send(String(message));
    }
    sockets.delete(socket);
  });

  return router;
}
