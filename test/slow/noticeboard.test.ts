import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { started } from '../support/app-project.js';
import { chromiumPath, withPage } from '../support/browser.js';
import { startGs } from '../support/cli.js';
import { root, scratch } from '../support/scratch.js';

test.skipIf(!chromiumPath)('the noticeboard example works in Chromium', async () => {
  const uploads = scratch();
  const settings = ['-Dhttp.server.addr=127.0.0.1:0', `-Duploads=${uploads.dir}`];
  const cwd = path.join(root, 'examples/noticeboard');
  const running = startGs(['run', 'main.ts', ...settings], { cwd });
  const url = await started(running);
  const text = '<img src=x onerror="document.title=1"> & co';
  const file = { name: '报告 2026.xlsx', mimeType: 'a/b', buffer: Buffer.alloc(1500, 'é\0') };

  await withPage(url, async (poster) => {
    const watcher = await poster.context().browser().newPage();
    await watcher.goto(url);
    await poster.getByLabel('Notice').fill(text);
    await poster.getByLabel('File').setInputFiles(file);
    await poster.getByRole('button', { name: 'Post' }).click();
    const link = poster.getByRole('link', { name: file.name });
    await link.waitFor();
    expect(await poster.locator('#notices').innerText()).toBe(`${text} ${file.name} (2 kB)`);
    // The other page has not loaded again, so this came as an event.
    expect(await watcher.locator('#notices li').innerText()).toBe(text);

    const [download] = await Promise.all([poster.waitForEvent('download'), link.click()]);
    expect(download.suggestedFilename()).toBe(file.name);
    expect(fs.readFileSync(await download.path())).toEqual(file.buffer);

    await poster.locator('#say button:enabled').waitFor();
    await watcher.getByLabel('Message').fill('héllo');
    await watcher.getByRole('button', { name: 'Say' }).click();
    expect(await poster.locator('#chat li').innerText()).toBe('héllo');

    await poster.getByLabel('Notice').fill(' ');
    await poster.getByRole('button', { name: 'Post' }).click();
    await poster.getByRole('heading', { name: 'Bad Request' }).waitFor();

    running.child.kill('SIGTERM');
    expect(await running.exited).toMatchObject({ code: 0, stderr: '' });
  });
  expect(uploads.list()).toHaveLength(1);
});
