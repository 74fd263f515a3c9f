// Follows the manual in empty folders: writes the files that a page shows, runs its gs commands, and
// compares their output.
import { once } from 'node:events';
import net from 'node:net';
import path from 'node:path';
import { expect, test } from 'vitest';
import { gs, startGs, tsc } from '../support/cli.js';
import { freeHosts } from '../support/etcd.js';
import { STRICTEST } from '../support/generated.js';
import { blocksOf, PAGES } from '../support/manual.js';
import { scratch } from '../support/scratch.js';

const compilerOptions = { ...STRICTEST, resolveJsonModule: true, types: ['node'] };
const projects = scratch({
  'package.json': '{ "type": "module" }',
  'tsconfig.json': JSON.stringify({ compilerOptions }),
});
projects.link('gs-toolchain', '@types/node', '@types/pg', 'jose', 'pg', 'zod');

const hasOutput = (page) => blocksOf(page).some(({ language }) => language === 'output');
const isSample = ({ language, body }) => language === 'ts' && body.includes("from 'gs-toolchain");

const WHOLE = [
  'README.md',
  'docs/reference/conf-commands.md',
  ...PAGES.filter((page) => page.includes('/guides/') && hasOutput(page)),
];

/** The pages under `start/` need more packages, so other tests run them. */
const FIRST_SAMPLE = PAGES.filter(
  (page) =>
    !WHOLE.includes(page) &&
    !page.includes('/start/') &&
    blocksOf(page).some(({ language }) => language === 'ts'),
);

async function follow(page, blocks) {
  const [host] = await freeHosts(1);
  const port = Number(host.split(':')[1]);
  const folder = path.basename(page, '.md');
  const env = {
    NO_COLOR: '1',
    OTEL_TRACES_EXPORTER: 'none',
    OTEL_METRICS_EXPORTER: 'none',
    OTEL_LOGS_EXPORTER: 'none',
  };
  const options = { cwd: projects.path(folder), env };
  const onLoopback = (code) =>
    code
      .replaceAll('listen(9090)', `listen(${port}, '127.0.0.1')`)
      .replaceAll('localhost:9090', host);

  let printed = '';
  for (const { file, language, body } of blocks) {
    if (file) projects.write(`${folder}/${file}`, onLoopback(body));
    if (language === 'output') expect(printed).toBe(body);
    for (const line of language === 'sh' ? (body.match(/(?<=^npx gs ).*/gm) ?? []) : []) {
      const result = await gs(line.split(' '), options);
      expect(result).toMatchObject({ code: 0, stderr: '' });
      printed = result.stdout;
    }
  }
  return { options, host, port };
}

async function isListening(port) {
  const socket = net.connect(port, '127.0.0.1');
  const connected = await once(socket, 'connect').then(Boolean, () => false);
  socket.destroy();
  return connected;
}

test.each(WHOLE)('%s works as it is written', async (page) => {
  await follow(page, blocksOf(page));
});

test.each(FIRST_SAMPLE)('the first sample of %s runs when it is pasted', async (page) => {
  const blocks = blocksOf(page);
  const first = blocks.findIndex(isSample);
  expect(blocks.slice(0, first).filter(({ language, file }) => language === 'ts' && !file)).toEqual(
    [],
  );
  const entry = (blocks[first].file ??= 'main.ts');
  const last = Math.max(
    first,
    blocks.findLastIndex(({ language }) => language === 'output'),
  );
  const { options, host, port } = await follow(page, blocks.slice(0, last + 1));

  const running = startGs(['run', entry, `-Dhttp.server.addr=${host}`], options);
  const hasSucceeded = async () => running.child.exitCode === 0 || (await isListening(port));
  try {
    await expect.poll(async () => (await hasSucceeded()) || running.stderr).toBe(true);
  } finally {
    running.child.kill();
    await running.exited;
  }
});

test('all of those compile, with nothing that their page does not show', async () => {
  expect(projects.list()).toEqual(expect.arrayContaining(['README', 'container', 'errors']));
  expect(await tsc(projects.dir)).toMatchObject({ stdout: '', code: 0 });
});
