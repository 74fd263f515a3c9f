import { execa } from 'execa';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { beforeAll, describe, expect, test } from 'vitest';
import { idlFixture } from '../../support/generated.js';
import * as seen from '../../support/go-spring-wire.js';
import { complaintsAbout, GO_TIMEOUT, goModule, lacksGo, runGo } from '../../support/go.js';
import { root } from '../../support/scratch.js';

describe.skipIf(lacksGo)("Go with Go-Spring's wire and names", { timeout: GO_TIMEOUT }, () => {
  const module = goModule(path.join(root, 'test/fixtures/go-spring'));
  const program = module.path('paint.exe');
  let url;

  beforeAll(async () => {
    await module.generate('paint', [idlFixture('go-spring')]);
    await module.generate('older', [idlFixture('go-spring-older')]);
    const built = await runGo(module.dir, ['build', '-o', program, '.']);
    if (built.failed) throw new Error(built.all);
    const child = spawn(program, { stdio: ['pipe', 'pipe', 'ignore'] });
    [url] = await once(createInterface(child.stdout), 'line');
    return () => child.stdin.end();
  }, GO_TIMEOUT);

  test('passes go vet and gofmt, and the tests of its accessors', async () => {
    expect(await complaintsAbout(module.dir)).toBe('');
    expect((await runGo(module.dir, ['test', '.'])).all).toMatch(/^ok/);
  });

  test.each(seen.THEIR_REQUESTS)('the server reads $line $body', async (request) => {
    const { status, text } = await seen.answerTo(url, request);
    expect([status, JSON.parse(text)]).toEqual([200, request.echo]);
  });

  test.each(seen.TEXT_ERRORS)('$line $body is a $status in plain text', async (request) => {
    const { status, text } = request;
    const type = 'text/plain; charset=utf-8';
    expect(await seen.answerTo(url, request)).toEqual({ status, type, text });
  });

  test("the client reads its server's responses, and sends what that reads", async () => {
    const server = await seen.replayTheirServer();
    const { stdout } = await execa(program, [server.url]);
    expect(stdout.split('\n').map((line) => JSON.parse(line))).toEqual(seen.READ_BY_CLIENTS);
    expect(server.received).toEqual(seen.SENT_BY_CLIENTS);
  });
});
