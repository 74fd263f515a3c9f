// What happens to the port of the built-in server while `gs run --watch` restarts the app.
import { once } from 'node:events';
import { get } from 'node:http';
import { describe, expect, onTestFinished, test } from 'vitest';
import { appProject, said, started } from '../../support/app-project.js';
import { startGs } from '../../support/cli.js';
import { freePort } from '../../support/free-port.js';

/** The app says `loading`, and then waits until the file `go` holds its word. */
const server = (word) => `import fs from 'node:fs';
  say('loading ${word}');
  while (fs.readFileSync('go', 'utf8') !== '${word}') await sleep(10);
  app.object(gs.HttpHandler, (_req, res) => res.end('${word}'));`;

/** Sends a request on a new connection. `answer` is the body, or the code of the error. */
function request(port) {
  const sent = get({ host: '127.0.0.1', port, agent: false });
  const answer = once(sent, 'response').then(
    async ([response]) => (await response.toArray()).join(''),
    (error) => error.code,
  );
  return { answer, isSent: Promise.race([once(sent, 'finish').catch(() => {}), answer]) };
}

async function watching(env = {}) {
  const port = await freePort();
  const folder = appProject(server('one'), {
    entry: 'src/main.ts',
    'conf/app.yaml': `http.server.addr: 127.0.0.1:${port}`,
    go: 'one',
  });
  const original = folder.read('src/main.ts');
  const running = startGs(['run', '--watch'], { cwd: folder.dir, env });
  onTestFinished(() => void running.child.kill('SIGTERM'));
  await started(running);

  /** Ends while the new process is loading, with a request on its way. */
  async function edit(word, change = (source) => source) {
    folder.write('src/main.ts', change(original.replaceAll("one'", `${word}'`)));
    await expect.poll(() => said(running)).toContain(`loading ${word}`);
    const { answer, isSent } = request(port);
    await isSent;
    return { answer, finishLoading: () => folder.write('go', word) };
  }
  return { port, folder, running, edit };
}

describe.skipIf(process.platform === 'win32')('a request during a restart', () => {
  test.each([
    ['a process that was started ahead', {}],
    ['a new process', { NODE_OPTIONS: '--no-warnings' }],
  ])('waits for the new code in %s, through a further edit too', async (_, env) => {
    const { port, running, edit } = await watching(env);
    const first = await edit('two');
    first.finishLoading();
    expect(await first.answer).toBe('two');

    const overtaken = await edit('three');
    const last = await edit('four');
    last.finishLoading();
    expect([await overtaken.answer, await last.answer]).toEqual(['four', 'four']);

    running.child.kill('SIGTERM');
    expect((await running.exited).code).toBe(0);
    expect(await request(port).answer).toBe('ECONNREFUSED');
  });

  test('fails if the start fails, and the next start has the port', async () => {
    const { port, running, edit } = await watching();
    const broken = await edit('two', (source) => source.replace('app.run', 'app.missing'));
    broken.finishLoading();
    expect(await broken.answer).toBe('ECONNRESET');
    await expect.poll(() => running.stderr).toContain('The app exited with');
    expect(await request(port).answer).toBe('ECONNREFUSED');

    (await edit('three')).finishLoading();
    await started(running, 2);
    expect(await request(port).answer).toBe('three');
  });

  test('is refused at a port that the app has left', async () => {
    const { port, folder, running, edit } = await watching();
    const other = await freePort();
    folder.write('conf/app.yaml', `http.server.addr: 127.0.0.1:${other}`);
    await started(running, 2);
    expect([await request(port).answer, await request(other).answer]).toEqual([
      'ECONNREFUSED',
      'one',
    ]);

    const moveBack = `process.env.GS_HTTP_SERVER_ADDR = '127.0.0.1:${port}';`;
    (await edit('two', (source) => moveBack + source)).finishLoading();
    await started(running, 3);
    expect(await request(port).answer).toBe('two');
  });

  test('does not keep a server of the app itself from taking the port', async () => {
    const { port, running, edit } = await watching();
    const ownServer = `(await import('node:http'))
      .createServer((_req, res) => res.end('own'))
      .listen(${port}, '127.0.0.1', () => say('listening'));`;
    const moved = await edit('two', (source) => source.replace('await app.run();', ownServer));
    moved.finishLoading();
    await expect.poll(() => said(running)).toContain('listening');
    expect([await moved.answer, await request(port).answer]).toEqual(['ECONNRESET', 'own']);
  });

  test('does not outlast gs', async () => {
    const { running, edit } = await watching();
    const { answer } = await edit('two');
    running.child.kill('SIGKILL');
    expect(await answer).toBe('ECONNRESET');
  });
});
