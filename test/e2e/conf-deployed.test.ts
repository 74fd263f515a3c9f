import { expect, test } from 'vitest';
import { gs } from '../support/cli.js';
import { bootFile, httpCentre } from '../support/remote.js';
import { scratch } from '../support/scratch.js';

function project(files, env = {}) {
  const { dir } = scratch(files);
  return async (line) => {
    const result = await gs(['conf', ...line.split(' ')], { cwd: dir, env });
    return { ...result, stdout: result.stdout.replace(/(?<=conf|run)\\/g, '/') };
  };
}

const MOUNTED = {
  'conf/app.yaml': 'pin: old\nurl: x/${pin}\nspring.config.import: db.yaml\ntoken-validity: 60',
  'conf/db.yaml': 'spring.config.import: configtree:run/',
  'run/pin': 'hunter2\n',
  'run/store.p12': Buffer.of(0xff),
  db: 'hunter3',
};

test('explain shows the chain of imports', async () => {
  const conf = project(MOUNTED);
  expect((await conf('explain pin')).stdout.split('\n')).toEqual([
    'pin = ******',
    '  Set by, lowest first:',
    '    local file  conf/app.yaml:1  ******',
    '    local file  run/pin          ******  (wins)',
    '                  imported by conf/db.yaml:1',
    '                  imported by conf/app.yaml:3',
    '',
  ]);
  const [{ placeholders }] = JSON.parse((await conf('explain url --json')).stdout).keys;
  expect(placeholders).toMatchObject([
    {
      value: '******',
      importedBy: [expect.stringContaining('db.yaml:1'), expect.stringContaining('app.yaml:3')],
    },
  ]);
});

test.each(['print', 'print --raw'])(
  '%s masks what is mounted, and not a setting about a secret',
  async (line) => {
    const { stdout } = await project(MOUNTED, { GS_DB_PASSWORD_FILE: 'db' })(line);
    expect(stdout).not.toContain('hunter');
    expect(stdout).toMatch(/^db\.password=\*{6}\npin=\*{6}\n.*\ntoken-validity=60\nurl=x\//);
  },
);

test("check fails on a secret's file that is missing, and not on a key store in a tree", async () => {
  expect(await project(MOUNTED)('check --strict')).toMatchObject({ code: 0, stderr: '' });
  expect(await project(MOUNTED, { GS_DB_PASSWORD_FILE: 'none' })('check')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('GS2111'),
  });
});

test.each(['check --all-profiles --strict', 'diff default prod'])(
  "%s lets a URL's default profile count",
  async (line) => {
    const centre = await httpCentre('a: 1', { type: 'text/yaml' });
    const files = {
      ...bootFile(`http://${centre.host}/cfg/\${spring.profiles.active:=default}`),
      'conf/app-prod.yaml': '',
    };
    expect(await project(files, { GS_SPRING_PROFILES_ACTIVE: 'prod' })(line)).toMatchObject({
      code: 0,
      stderr: '',
    });
    expect(centre.requests.map(({ url }) => url)).toEqual(['/cfg/default', '/cfg/prod']);
  },
);

test('check --all-profiles takes in groups, with the included profiles', async () => {
  const conf = project({
    'conf/app.yaml': 'spring.profiles: { include: common, group: { prod: db } }',
    'conf/app-common.yaml': 'host: h',
    'conf/app-db.yaml': 'url: ${host}',
  });
  expect((await conf('check --all-profiles --strict')).stdout).toContain(
    'default; common; db; prod',
  );
});

test("diff compares two files' documents for a platform", async () => {
  const file = (a) => `b: 1\n---\nspring.config.activate.on-cloud-platform: heroku\na: ${a}`;
  const { stdout } = await project({ 'x.yaml': file(1), 'y.yaml': file(2) })('diff x.yaml y.yaml');
  expect(stdout).toBe('- a=1  # on the platform heroku\n+ a=2  # on the platform heroku\n');
});

test('a URL that only its key calls a webhook is masked', async () => {
  const url = `https://chat.example/in/${'a1B2'.repeat(6)}`;
  const text = `link: ${url}\nwebhook: { own: https://shop.example/paid, url: ${url} }`;
  expect((await project({ 'conf/app.yaml': text })('print')).stdout).toBe(
    `link=${url}\nwebhook.own=https://shop.example/paid\nwebhook.url=******\n`,
  );
});
