import { describe, expect, test } from 'vitest';
import { gs, runNode } from '../support/cli.js';
import { scratch } from '../support/scratch.js';

const FILES = {
  'conf/app.yaml': [
    'db:',
    '  password: hunter2',
    '  url: pg://app:${db.password}@${db.host:=db}',
    '  pool: 8',
    'max-tokens: 500',
    'keyboard: us',
    'version: 1.10',
    'hosts: [a, b]',
  ].join('\n'),
  'conf/app-prod.properties': 'db.pool=32\ndb.password=${raw:=hunter3}\nhosts[0]=z',
};

function project(files = FILES, env = {}) {
  const folder = scratch(files);
  async function conf(line) {
    const result = await gs(['conf', ...line.split(' ')], { cwd: folder.dir, env });
    return { ...result, stdout: result.stdout.replaceAll('conf\\', 'conf/') };
  }
  return { ...folder, conf };
}

describe.concurrent('gs conf', () => {
  test('print shows the sorted result, with only the secrets masked', async ({ expect }) => {
    const { stdout } = await project(FILES, { GS_ONLY_ENV: 'e', OTHER: 'x' }).conf(
      'print -Dflag -D a=b=c',
    );
    expect(stdout.split('\n')).toEqual([
      ...['a=b=c', 'db.password=******', 'db.pool=8', 'db.url=pg://app:******@db', 'flag=true'],
      ...[
        'hosts[0]=a',
        'hosts[1]=b',
        'keyboard=us',
        'max-tokens=500',
        'only.env=e',
        'version=1.10',
        '',
      ],
    ]);
  });

  test.for([
    ['print db.pool -p prod --origin', 'db.pool=32  # conf/app-prod.properties:1\n'],
    ['print db.url --raw', 'db.url=pg://app:${db.password}@${db.host:=db}\n'],
    ['print db.password --show-secrets --format toml', '[db]\npassword = "hunter2"\n'],
    ['print version --format yaml --origin', 'version: "1.10" # conf/app.yaml:7\n'],
    ['print max-tokens --json', '{\n  "max-tokens": 500\n}\n'],
    ['print --boot', ''],
    ['get db.url', 'pg://app:hunter2@db\n'],
    ['get only.env', 'e\n'],
    ['check --all-profiles --strict', 'The configuration is valid for: default; prod\n'],
    [
      'diff default prod',
      '- db.password=******\n+ db.password=******\n- db.pool=8\n+ db.pool=32\n- db.url=pg://app:******@db\n+ db.url=pg://app:******@db\n- hosts[0]=a\n+ hosts[0]=z\n- hosts[1]=b\n',
    ],
  ])('%s', async ([line, stdout], { expect }) => {
    const env = line.includes('only.env') ? { GS_ONLY_ENV: 'e' } : {};
    expect(await project(FILES, env).conf(line)).toEqual({ code: 0, stdout, stderr: '' });
  });

  test.for([
    ['get db.pol', 1, /'db\.pol' is not set\n.*did you mean 'db\.pool'/],
    ['print --file none.yaml', 1, /cannot read none\.yaml/],
    ['print --dir none', 1, /cannot read none/],
    ['print -p prdo', 0, /warning .*'prdo'[^]*did you mean 'prod'/],
    ['diff default prod --exit-code', 1, /^$/],
    ['diff default prdo', 1, /error .*'prdo'[^]*did you mean 'prod'/],
    [
      'print -Dhosts[5]=q',
      0,
      /warning GS2105: 'hosts' \(from -Dhosts\[5\]\) has a gap: index 5 is set, but index 2 is not/,
    ],
    ['get hosts -Dhosts[5]=q', 1, /error .*'hosts' has a gap: index 5 is set, but index 2 is not/],
    ['print -Ddb.password:hunter2', 1, /^(?![^]*hunter).*-Ddb\.password needs '='/],
    ['diff prod conf/app.yaml', 2, /two profiles or two files/],
    ['check -Ddb=x', 0, /warning .*'db' is a value from -Ddb here, but a map in conf.app\.yaml/],
    ['check -Ddb=x --strict', 1, /GS2104/],
    ['prnit', 2, /did you mean 'conf print'/],
  ])('%s exits %i', async ([line, code, message], { expect }) => {
    expect(await project().conf(line)).toMatchObject({
      code,
      stderr: expect.stringMatching(message),
    });
  });
});

test('explain shows each layer, the winner and each placeholder', async () => {
  const { stdout } = await project(FILES, { GS_DB_POOL: '64' }).conf('explain db -p prod');
  expect(stdout).toContain(
    [
      'db.pool = 64',
      '  Set by, lowest first:',
      '    local file   conf/app.yaml:4             8',
      '    local file   conf/app-prod.properties:1  32',
      '    environment  GS_DB_POOL                  64  (wins)',
    ].join('\n'),
  );
  expect(stdout).toContain(
    [
      '    ${db.password} = ******  (from conf/app-prod.properties:2)',
      '      ${raw} = ******  (from its default)',
      '    ${db.host} = db  (from its default)',
    ].join('\n'),
  );
  expect(stdout).not.toContain('hunter');
});

test('an unset placeholder exits 1 naming key, file and line, also only under a profile', async () => {
  const { conf } = project(
    { 'conf/app-prod.yaml': 'a: 1\ntoken: ${API_TOKEN}' },
    { API_TOKEN: undefined },
  );
  const stderr = expect.stringMatching(
    /app-prod\.yaml:2:1: error GS2202: 'token' needs \$\{API_TOKEN\}/,
  );
  expect(await conf('print -p prod')).toEqual({ code: 1, stdout: '', stderr });
  expect(await conf('check --all-profiles')).toEqual({ code: 1, stdout: '', stderr });
  expect((await conf('check')).code).toBe(0);
});

test('no error shows a secret', async () => {
  const broken = {
    'conf/app.yaml': 'credentials:\n  user: "hunter2\n',
    'conf/app.yml': 'password: *hunter2',
    'conf/app.toml': 'password = hunter2',
    'conf/app.json': '{"a": 1 "token": "hunter2"}',
    'conf/app.tml': 'url = "pg://app:hunter2@db',
    '.env': 'API_KEY="hunter2',
  };
  const unresolved = {
    'conf/app.yaml': 'password: a${hunter2}\nurl: pg://a:hunter2@${none}\nsecret: ${a:-hunter2}',
  };
  for (const [files, count] of [
    [broken, 6],
    [unresolved, 3],
  ]) {
    const { conf } = project(files);
    const [text, json] = await Promise.all([conf('print'), conf('check --json')]);
    expect(JSON.parse(json.stdout).diagnostics).toHaveLength(count);
    expect(text.stderr + json.stdout).not.toContain('hunter');
  }
});

test('merge writes unmasked, keeps placeholders, and can replace an input', async () => {
  const folder = project(
    { 'a.yaml': 'password: p\nurl: ${password}\nl: [1, 2]', 'b.properties': 'l[0]=3' },
    { GS_X: '1' },
  );
  expect((await folder.conf('merge a.yaml b.properties --resolve')).stdout).toBe(
    'l[0]=3\npassword=p\nurl=p\n',
  );
  await folder.conf('merge a.yaml b.properties -o a.yaml');
  expect(folder.read('a.yaml')).toBe('l:\n  - 3\npassword: p\nurl: ${password}\n');
});

test.each([
  ['a broken input', 'a: 1', 'merge a.yaml broken.json -o a.yaml'],
  ["a format's limit", '/path: 1', 'merge a.yaml -o a.yaml --format env'],
  [
    "another profile's document",
    'a: 1\n---\nspring.config.activate.on-profile: x\na: 2',
    'merge a.yaml -o a.yaml',
  ],
])('merge onto an input loses nothing at %s', async (_, text, line) => {
  const folder = project({ 'a.yaml': text, 'broken.json': '{' });
  expect((await folder.conf(line)).code).toBe(1);
  expect([folder.read('a.yaml'), folder.list()]).toEqual([text, ['a.yaml', 'broken.json']]);
});

test.each(['Pacific/Kiritimati', 'America/Adak'])(
  'a service in %s gets dates as typed',
  async (TZ) => {
    const folder = scratch({
      'conf/app.toml': 'a = 2031-03-01',
      'conf/app.yaml': 'b: 2031-03-01',
      'main.mjs': `import { loadConfig, t, value } from 'gs-toolchain/conf';
      const props = await loadConfig();
      console.log(props.resolve('\${a} \${b} \${c}'), props.bind(value('a', t.date())).toISOString());`,
    });
    folder.link('gs-toolchain');
    const { stdout } = await runNode(['main.mjs', '-Dc=arg'], { cwd: folder.dir, env: { TZ } });
    expect(stdout).toBe('2031-03-01 2031-03-01 arg 2031-03-01T00:00:00.000Z\n');
  },
);

test.each(['a b/c', '1234/x'])(
  "%s is masked as a URL's password, whatever its key is called",
  async (text) => {
    const { conf } = project(
      { 'conf/app.yaml': 'url: pg://${user:=u}:${PLAIN}@db:${port:=1}' },
      { PLAIN: text },
    );
    expect((await conf('print')).stdout).toBe('url=pg://u:******@db:1\n');
    expect((await conf('explain url')).stdout).not.toContain(text);
  },
);

describe.concurrent('what prints', () => {
  const TWO_PROFILES = (pool) =>
    `a: 1\n---\nspring.config.activate.on-profile: prod\npool: ${pool}`;

  test.for([
    [
      'a placeholder in a connection string, whatever it holds',
      { 'conf/app.yaml': 'dsn: Server=db;Password=${PLAIN};Uid=${who:=me@corp}' },
      { PLAIN: 'a;b' },
      'print',
      'dsn=Server=db;Password=******;Uid=me@corp\n',
    ],
    [
      'a default with a password, unresolved',
      { 'conf/app.yaml': 'url: ${U:jdbc:x://h/d?password=hunter2}&a=${b}' },
      {},
      'print --raw',
      'url=${U:=jdbc:x://h/d?password=******}&a=${b}\n',
    ],
    [
      'a key that only a variable spells',
      {},
      { GS_DB_READ_TIMEOUT: '5s' },
      'print db.read-timeout --origin',
      'db.read-timeout=5s  # GS_DB_READ_TIMEOUT\n',
    ],
    [
      'a variable over .env, in another spelling',
      { '.env': 'GS_MYKEY=file' },
      { GS_MY_KEY: 'real' },
      'print mykey --origin',
      'mykey=real  # GS_MY_KEY\n',
    ],
    [
      'a file that is merged twice',
      { 'a.yaml': 'k: a', 'b.yaml': 'k: b' },
      {},
      'merge a.yaml b.yaml a.yaml',
      'k=a\n',
    ],
    [
      "two files that differ in a profile's document",
      { 'a.yaml': TWO_PROFILES(1), 'b.yaml': TWO_PROFILES(2) },
      {},
      'diff a.yaml b.yaml',
      '- pool=1  # under the profile prod\n+ pool=2  # under the profile prod\n',
    ],
  ])('%s', async ([, files, env, line, stdout], { expect }) => {
    expect(await project(files, env).conf(line)).toEqual({ code: 0, stdout, stderr: '' });
  });

  test.for([
    ['a: 1\nb: "open\nc: 2\nd: 3\n'],
    ['a: "1"\nb: "open\nc: "closed"\n'],
    ["a: 1\nb: 'open"],
  ])('the unclosed quote of %j is found where it opens', async ([text], { expect }) => {
    const { stderr } = await project({ 'conf/app.yaml': text }).conf('print');
    expect(stderr).toMatch(/app\.yaml:2:4: error GS2001: invalid YAML: this quote is not closed/);
  });
});
