// Follows the manual in empty folders: writes the files that a page shows, runs its gs commands, and
// compares their output.
import { once } from 'node:events';
import net from 'node:net';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { gs, runNode, startGs, tsc } from '../support/cli.js';
import { freeHosts } from '../support/free-port.js';
import { STRICTEST } from '../support/generated.js';
import { sh } from '../support/installed.js';
import { blocksOf, PAGES } from '../support/manual.js';
import { root, scratch } from '../support/scratch.js';

const compilerOptions = { ...STRICTEST, resolveJsonModule: true, types: ['node'] };
const projects = scratch({
  'package.json': '{ "type": "module" }',
  'tsconfig.json': JSON.stringify({ compilerOptions }),
});
projects.link(
  'gs-toolchain',
  '@types/node',
  '@types/pg',
  '@opentelemetry/instrumentation-pg',
  'jose',
  'pg',
  'vitest',
  'zod',
);

const isSample = ({ language, body }) => language === 'ts' && body.includes("from 'gs-toolchain");

const WHOLE = [
  'README.md',
  'docs/reference/conf-commands.md',
  ...PAGES.filter((page) => page.includes('/guides/')),
];

/** The pages under `start/` need more packages, so other tests run them. */
const FIRST_SAMPLE = PAGES.filter(
  (page) =>
    !WHOLE.includes(page) &&
    !page.includes('/start/') &&
    blocksOf(page).some(({ language }) => language === 'ts'),
);

const ENV = {
  NO_COLOR: '1',
  OTEL_TRACES_EXPORTER: 'none',
  OTEL_METRICS_EXPORTER: 'none',
  OTEL_LOGS_EXPORTER: 'none',
};

/** Runs one line of a page. Returns nothing for a line that installs, or that starts a server. */
async function runLine(line, options, port) {
  const [program, ...args] = line.replace(/^npx /, '').split(' ');
  if (line.startsWith('npx gs idl serve')) {
    const server = startGs([...args, '--port', String(port)], options);
    onTestFinished(async () => {
      server.child.kill();
      await server.exited;
    });
    await expect.poll(() => isListening(port)).toBe(true);
  } else if (line.startsWith('npx gs ')) {
    return gs(args, options);
  } else if (program === 'vitest') {
    return runNode([path.join(root, 'node_modules/vitest/vitest.mjs'), ...args], options);
  } else if (program === 'git') {
    await sh(`git -c user.name=test -c user.email=test@localhost ${args.join(' ')}`, options.cwd);
  }
}

/** An `output` block is what the command before it prints. A `failure` block also expects exit code 1. */
async function follow(page, blocks) {
  const [host] = await freeHosts(1);
  const port = Number(host.split(':')[1]);
  const folder = path.basename(page, '.md');
  const options = { cwd: projects.path(folder), env: ENV };
  const onFreePort = (code) =>
    code
      .replace(/listen\(9090(, '127.0.0.1')?\)/g, `listen(${port}, '127.0.0.1')`)
      .replace(/(localhost|127.0.0.1):9090/g, host);

  let last;
  for (const [index, { file, language, body }] of blocks.entries()) {
    if (file) projects.write(`${folder}/${file}`, onFreePort(body));
    if (language === 'output') expect(last.stdout).toBe(body);
    if (language === 'failure') expect([last.code, last.stderr + last.stdout]).toEqual([1, body]);
    if (language !== 'sh') continue;

    const mustFail = blocks[index + 1]?.language === 'failure';
    for (const line of body.trim().split('\n')) {
      const result = await runLine(line, options, port);
      if (result && !mustFail) expect(result, line).toMatchObject({ code: 0, stderr: '' });
      last = result ?? last;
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
