import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { appProject, said, started } from '../../support/app-project.js';
import { startNode } from '../../support/cli.js';
import { clientOf, upgradeRequest } from '../../support/web.js';

test('sockets work under an app, outlive its write timeout, and do not hold up its stop', async () => {
  const { dir } = appProject(`
    import { createRouter } from 'gs-toolchain/web';
    bean('db').destroy(() => say('destroyed'));
    app.object(gs.HttpHandler, createRouter().websocket('/echo', async (socket) => {
      for await (const message of socket) await socket.send(message);
      say(await sleep(50, 'left'));
    }));`);
  const running = startNode(['main.js', '-Dhttp.server.writeTimeout=500ms'], { cwd: dir });
  const { open, raw } = clientOf(await started(running));
  const socket = await open('/echo');
  // This one never answers the close.
  const deaf = raw(upgradeRequest('/echo'));
  await sleep(600);
  socket.send('hello');
  await expect.poll(() => [socket.received, deaf.text.slice(9, 12)]).toEqual([['hello'], '101']);

  running.child.kill('SIGTERM');
  expect((await socket.closed)[0]).toBe(1001);
  // Had anything held the stop up, the timeout would have made it fail.
  expect(await running.exited).toMatchObject({ code: 0, stderr: '' });
  expect(said(running)).toEqual(['left', 'left', 'destroyed']);
});
