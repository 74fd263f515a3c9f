import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { appProject, said, started } from '../../support/app-project.js';
import { gs, startGs } from '../../support/cli.js';
import { freePort } from '../../support/free-port.js';
import { root, scratch } from '../../support/scratch.js';
import { hasTerminal, onTerminal } from '../../support/terminal.js';

const SERVER = `app.object(gs.HttpHandler, (_req, res) => res.end(String(process.pid)));`;
const isServing = (url) => fetch(url).then(Boolean, () => false);

test('arguments arrive intact, from any folder of the project', async () => {
  const folder = scratch({
    'gs.json': '{ "main": "my app.ts" }',
    'sub/a': '',
    'my app.ts': 'console.log(JSON.stringify(process.argv.slice(2) as string[]))',
  });
  const { stdout } = await gs(
    ['run', '-Dname=a b=c', '-D', 'x', '-p', 'dev', '--', '--help', '$HOME'],
    { cwd: folder.path('sub') },
  );
  expect(JSON.parse(stdout)).toEqual([
    '-Dname=a b=c',
    '-Dx',
    '-Dspring.profiles.active=dev',
    '--help',
    '$HOME',
  ]);
});

test.each([
  ['process.exitCode = 3', 3],
  ["process.kill(process.pid, 'SIGKILL')", 137],
])('%s gives %i', async (source, code) => {
  expect((await gs(['run'], { cwd: scratch({ 'src/main.ts': source }).dir })).code).toBe(code);
});

test('a missing entry is named', async () => {
  expect((await gs(['run'], { cwd: scratch().dir })).stderr).toMatch(
    /GS4101: there is no entry file src.main\.ts/,
  );
});

test('a folder is no entry', async () => {
  const { stderr } = await gs(['run', 'src'], { cwd: scratch({ 'src/main.ts': '' }).dir });
  expect(stderr).toMatch(/GS4101: there is no entry file src\n/);
});

test.skipIf(!hasTerminal)('one Ctrl-C at a terminal makes one graceful stop', async () => {
  const { dir } = appProject(
    `${SERVER} bean('db').destroy(async () => say(await sleep(2000, 'closed')));`,
  );
  const running = onTerminal('"$NODE" "$CLI" run main.js', { cwd: dir });
  await running.answer('started', '\x03');
  const code = await running.exitCode;
  expect([code, said(running), running.stdout.match(/stopping/g)]).toEqual([
    0,
    ['closed'],
    ['stopping'],
  ]);
});

test.skipIf(!hasTerminal)(
  'a terminal gets logs that a person can read, and nothing that steers it',
  async () => {
    const { dir } = appProject(`${SERVER}
    const complain = (log) => log.error({ err: new Error('boom'), who: 'a b' }, 'bad\\n\\x1b[2J');
    app.factory(gs.token('noisy'), complain, [gs.logger('noisy')]);`);
    const running = onTerminal('"$NODE" "$CLI" run main.js', { cwd: dir });
    await running.answer('started', '\x03');
    await running.exitCode;
    expect(running.stdout).toContain(
      'ERROR noisy: bad\\x0a\\x1b[2J who="a b"\r\n  Error: boom\r\n      at ',
    );
    expect(running.stdout).toMatch(
      /\d\d:\d\d:\d\d INFO {2}app: started .* url=http:\/\/127\.0\.0\.1:\d+/,
    );
  },
);

test('an app does not outlive a gs that is killed', async () => {
  const running = startGs(['run', 'main.js'], { cwd: appProject(SERVER).dir });
  const url = await started(running);
  running.child.kill('SIGKILL');
  await expect.poll(() => isServing(url)).toBe(false);
});

test('--watch restarts once for each edit, after the port is free, and leaves no process', async () => {
  const folder = appProject(
    `${SERVER} bean('db').init(() => say('up')).destroy(async () => say(await sleep(200, 'down')));`,
    {
      entry: 'src/main.ts',
      'conf/app.yaml': '',
    },
  );
  const running = startGs(['run', '--watch'], { cwd: folder.dir });
  const url = await started(running);
  folder.write('conf/app.yaml', `http.server.addr: ${new URL(url).host}`);
  expect(await started(running, 2)).toBe(url);
  folder.write('data.json', '{}');
  folder.write('src/main.ts', `${folder.read('src/main.ts')}\n`);
  expect(await started(running, 3)).toBe(url);
  const pid = Number(await (await fetch(url)).text());

  running.child.kill('SIGTERM');
  expect((await running.exited).code).toBe(0);
  expect(said(running)).toEqual(['up', 'down', 'up', 'down', 'up', 'down']);
  expect(() => process.kill(pid, 0)).toThrow('ESRCH');
});

test('--watch generates again, outlasts a broken IDL, and follows the files that the app names', async () => {
  const idl = (limit) => `const int LIMIT = ${limit}`;
  const folder = appProject('', {
    'gs.json': '{ "http": [{ "idl": "idl", "output": "gen" }] }',
    'idl/a.idl': idl(1),
    'extra.yaml': 'word: one',
    'src/main.ts': `import { createApp, token } from 'gs-toolchain';
      import { t, value } from 'gs-toolchain/conf';
      import { LIMIT } from '../gen/types.js';
      const app = createApp({ files: ['extra.yaml'] });
      const job = (word) => {
        console.log('> ' + word + LIMIT);
        return { run: (signal) => new Promise((end) => signal.addEventListener('abort', end)) };
      };
      app.factory(token('Job'), job, [value('word', t.string())]).asJob();
      await app.run();`,
  });
  const running = startGs(['run', '--watch'], { cwd: folder.dir });
  await started(running);
  folder.write('idl/a.idl', idl('"x"'));
  await expect.poll(() => running.stderr).toMatch(/a\.idl:1:\d+: error/);
  folder.write('idl/a.idl', idl(2));
  await started(running, 2);
  folder.write('extra.yaml', 'word: two');
  await started(running, 3);
  running.child.kill('SIGTERM');
  await running.exited;
  expect(said(running)).toEqual(['one1', 'one2', 'two2']);
  expect(running.stderr.match(/Restarting/g)).toHaveLength(2);
});

test('an app that a restart ends before it handles signals is no failure', async () => {
  const source = (word) => `console.log('> ${word}'); setInterval(() => {}, 1000);`;
  const folder = appProject('', { 'src/main.ts': source('one') });
  const running = startGs(['run', '--watch'], { cwd: folder.dir });
  await expect.poll(() => said(running)).toEqual(['one']);
  folder.write('src/main.ts', source('two'));
  await expect.poll(() => said(running)).toEqual(['one', 'two']);
  running.child.kill('SIGTERM');
  await running.exited;
  expect(running.stderr).not.toContain('exited');
});

describe('the process that --watch starts ahead of an edit', () => {
  const source = (word) => `import { word } from '@lib';
    console.log('> ' + JSON.stringify(['${word}', word, process.argv.slice(2), import.meta.url.endsWith('main.ts')]));
    console.error('pid ' + process.pid);
    setInterval(() => {}, 1000);`;
  const tsconfig = (file) => JSON.stringify({ compilerOptions: { paths: { '@lib': [file] } } });
  const isAlive = (pid) => spawnSync('kill', ['-0', pid]).status === 0;

  async function watching(env = {}) {
    const folder = scratch({
      'package.json': '{ "type": "module" }',
      'tsconfig.json': tsconfig('./a.ts'),
      'tsconfig.dev.json': tsconfig('./a.ts'),
      'a.ts': 'export const word = "a";',
      'b.ts': 'export const word = "b";',
      'src/main.ts': source('one'),
    });
    const running = startGs(['run', '--watch', '--', 'x'], {
      cwd: folder.dir,
      env: { NODE_OPTIONS: undefined, ...env },
    });
    onTestFinished(() => void running.child.kill('SIGTERM'));
    const waiting = () => {
      const args = ['-P', String(running.child.pid), '-f', 'standby'];
      return spawnSync('pgrep', args, { encoding: 'utf8' }).stdout.trim();
    };
    await expect.poll(waiting).not.toBe('');
    await expect.poll(() => said(running)).toEqual(['["one","a",["x"],true]']);
    return { folder, running, pid: waiting() };
  }

  test('runs the edited code, as a new process would', async () => {
    const { folder, running, pid } = await watching();
    folder.write('src/main.ts', source('two'));
    await expect.poll(() => said(running)[1]).toBe('["two","a",["x"],true]');
    await expect.poll(() => running.stderr).toContain(`pid ${pid}\n`);
  });

  test.each([
    ['tsconfig.json', {}],
    ['tsconfig.dev.json', { TSX_TSCONFIG_PATH: 'tsconfig.dev.json' }],
  ])('is replaced if %s has changed', async (file, env) => {
    const { folder, running, pid } = await watching(env);
    folder.write(file, tsconfig('./b.ts'));
    await expect.poll(() => said(running)[1]).toBe('["one","b",["x"],true]');
    await expect.poll(() => isAlive(pid)).toBe(false);
  });

  test.skipIf(!hasTerminal)('does not leave the terminal in raw mode', async () => {
    // It reports late, so that the next process would have started by then.
    const prompt = (word) => `process.stdin.setRawMode(true).resume();
      setTimeout(() => console.log('ready ${word}'), 1500);`;
    const folder = scratch({ 'src/main.ts': prompt('one') });
    const terminal = onTerminal('"$NODE" "$CLI" run --watch', {
      cwd: folder.dir,
      env: { NODE_OPTIONS: undefined },
    });
    onTestFinished(() => void terminal.child.kill());
    await terminal.shows('ready one');
    folder.write('src/main.ts', prompt('two'));
    await terminal.shows('ready two');
    folder.write('src/main.ts', 'process.exit(3);');
    await terminal.answer('exited with code 3', '\x03');
    expect(await terminal.exitCode).toBe(3);
  });

  test.each(['SIGTERM', 'SIGKILL'])(
    'ends without running the app when gs gets %s',
    async (signal) => {
      const { running } = await watching();
      running.child.kill(signal);
      // This waits for every process that shares the output.
      await running.exited;
      expect(said(running)).toHaveLength(1);
    },
  );
});

test.each(['module', 'commonjs'])(
  '--watch follows what a project of the type %s imports, and names the file',
  async (type) => {
    const folder = scratch({
      'lib/package.json': JSON.stringify({ name: 'lib', type, main: 'dist/index.ts' }),
      'lib/dist/index.ts': 'export const word: string = "a";',
      'app/package.json': JSON.stringify({ type }),
      'app/data.json': '{ "n": 1 }',
      'app/src/main.ts': `import { word } from 'lib';
        import data from '../data.json';
        console.log('> ' + word + data.n);
        setInterval(() => {}, 1000);`,
    });
    fs.mkdirSync(folder.path('app/node_modules'));
    fs.symlinkSync(folder.path('lib'), folder.path('app/node_modules/lib'), 'junction');
    const running = startGs(['run', '--watch'], { cwd: folder.path('app') });
    onTestFinished(() => void running.child.kill('SIGTERM'));

    await expect.poll(() => said(running)).toEqual(['a1']);
    folder.write('app/data.json', '{ "n": 2 }');
    await expect.poll(() => said(running)).toEqual(['a1', 'a2']);
    folder.write('lib/dist/index.ts', 'export const word =');
    await expect.poll(() => running.stderr).toContain('exited with code 1');
    folder.write('lib/dist/index.ts', 'export const word = "b";');
    await expect.poll(() => said(running)).toEqual(['a1', 'a2', 'b2']);
    const sibling = path.join('..', 'lib', 'dist', 'index.ts');
    expect(running.stderr.match(/(?<=Restarting: ).*(?= changed)/g)).toEqual([
      'data.json',
      sibling,
      sibling,
    ]);
  },
);

describe('the inspector', () => {
  const { dir } = scratch({
    'src/main.ts': "console.log('> ' + require('node:inspector').url());",
  });

  test.each([
    ['--inspect', (flag) => gs(['run', flag], { cwd: dir })],
    ['NODE_OPTIONS', (flag) => gs(['run'], { cwd: dir, env: { NODE_OPTIONS: flag } })],
  ])('of %s belongs to the app', async (_, run) => {
    const address = `127.0.0.1:${await freePort()}`;
    expect(said(await run(`--inspect=${address}`))).toEqual([expect.stringContaining(address)]);
  });

  test('needs no address, and then leaves the entry alone', async () => {
    const folder = scratch({ 'other.ts': "console.log('> ' + process.execArgv[0]);" });
    const result = await gs(['run', '--inspect', 'other.ts'], { cwd: folder.dir });
    expect(said(result)).toEqual(['--inspect=127.0.0.1:9229']);
  });

  test('holds the app under --inspect-brk until a debugger lets it go', async () => {
    const running = startGs(['run', '--inspect-brk=127.0.0.1:0'], { cwd: dir });
    onTestFinished(() => void running.child.kill('SIGTERM'));
    await expect.poll(() => running.stderr).toMatch(/ws:\S+\n/);
    const socket = new WebSocket(running.stderr.match(/ws:\S+/)[0]);
    const events = [];
    socket.on('message', (data) => events.push(JSON.parse(data).method));
    const send = (method) => socket.send(JSON.stringify({ id: 1, method }));
    await once(socket, 'open');
    send('Debugger.enable');
    send('Runtime.runIfWaitingForDebugger');
    await expect.poll(() => events).toContain('Debugger.paused');
    expect(running.stdout).toBe('');
    socket.close();
    expect(said(await running.exited)).toHaveLength(1);
  });
});

async function example(name, ...args) {
  const folder = appProject('');
  fs.cpSync(path.join(root, 'examples', name), folder.dir, { recursive: true });
  const running = startGs(['run', 'main.ts', '-Dhttp.server.addr=127.0.0.1:0', ...args], {
    cwd: folder.dir,
  });
  const url = await started(running);
  return { folder, ask: async (method) => (await fetch(url, { method })).text() };
}

test('the hello example greets', async () => {
  expect(await (await example('hello', '-Dgreeting=Hi')).ask('GET')).toBe('Hi, world!\n');
});

test('the refresh example follows its file, but not to a bad value', async () => {
  const { folder, ask } = await example('refresh');
  folder.write('conf/app.yaml', 'limit: 20');
  expect([await ask('GET'), await ask('POST')]).toEqual([
    'The limit is 10.\n',
    'The limit is 20.\n',
  ]);
  folder.write('conf/app.yaml', 'limit: 0');
  expect(await ask('POST')).toMatch(/^The limit stays 20: conf.app\.yaml:1:1: .*must be positive/);
});
