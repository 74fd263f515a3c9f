import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { t, value } from '../../../../../src/lib/runtime/conf/index.js';
import { backoff } from '../../../../../src/lib/runtime/conf/remote/timing.js';
import { configOf, valuesOf } from '../../../../support/conf.js';
import { bootFile, certificates, httpCentre, openssl } from '../../../../support/remote.js';

const failureOf = (files, options) => configOf(files, options).then(() => 'no error', String);

test('sources lie over files and under variables, later over earlier', async () => {
  const first = await httpCentre('b: first\nc: first\nd: first\nlist: [1, 2, 3]');
  const second = await httpCentre('c: second\nd: second\nlist: [9]');
  const files = {
    ...bootFile([first.url, second.url]),
    'conf/app.yaml': 'a: local\nb: local',
    'conf/remote/app.yaml': 'b: remote file',
  };
  expect(await valuesOf(files, { env: { GS_D: 'variable' } })).toEqual({
    a: 'local',
    b: 'first',
    c: 'second',
    d: 'variable',
    'list[0]': '9',
  });
});

test.each([
  ['app.properties', 'text/plain', 'a.b=1.10'],
  ['app.toml', 'text/plain', '[a]\nb = 1.10'],
  ['app.json?ref=main', 'text/plain', '{ "a": { "b": 1.10 } }'],
  ['app.ini', 'text/plain', '1.10'],
  ['settings', 'application/x-yaml; charset=utf-8', 'a.b: 1.10'],
  ['v1.0', 'application/vnd.shop+json', '{ "a.b": 1.10 }'],
])('the format of /%s, served as %s', async (path, type, text) => {
  const { host } = await httpCentre(text, { type });
  const readers = { ini: (line) => ({ 'a.b': line }) };
  expect(await valuesOf(bootFile(`http://${host}/${path}`), { readers })).toEqual({
    'a.b': '1.10',
  });
});

test('a format that nothing names is asked for, and a compressed document is unpacked', async () => {
  const centre = await httpCentre('');
  centre.respond = (res) =>
    res.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync('a: 1'));
  const url = `http://${centre.host}/raw`;
  expect(await failureOf(bootFile(url))).toContain("set 'format'");
  expect(await valuesOf(bootFile([{ url, format: 'yaml' }]))).toEqual({ a: '1' });
});

test("a Config Server's first source wins, its lists are whole, and its text stays", async () => {
  const centre = await httpCentre(
    `{ "name": "shop", "profiles": ["prod,eu"], "label": null, "version": "c0ffee", "state": null,
       "propertySources": [
         { "name": "shop-eu.yml", "source": { "hosts[0]": "eu", "version": 1.10, "port": "x",
           "spring.config.activate.on-profile": "eu-group" } },
         { "name": "empty.yml", "source": {} },
         { "name": "shop.yml", "source": { "hosts[0]": "a", "hosts[1]": "b", "version": "1",
           "id": 9007199254740993, "on": true, "db[0].url": "pg://\${hosts[0]}" } } ] }`,
    { type: 'application/json' },
  );
  const files = bootFile(`http://${centre.host}/shop/\${spring.profiles.active}`);
  const options = { argv: ['-Dspring.profiles.active=prod,eu'] };
  expect(await valuesOf(files, options)).toEqual({
    'db[0].url': 'pg://eu',
    'hosts[0]': 'eu',
    id: '9007199254740993',
    on: 'true',
    port: 'x',
    'spring.profiles.active': 'prod,eu',
    version: '1.10',
  });
  expect(centre.requests[0].url).toBe('/shop/prod,eu');
  const props = await configOf(files, options);
  expect(props.warnings).toEqual([]);
  expect(() => props.bind(value('port', t.int()))).toThrow('/shop/prod,eu (shop-eu.yml)');
});

test("a Config Server's numbers are names unless they count from 0", async () => {
  const propertySources = [
    { name: 'high', source: { 'errors[404]': 'gone', 'tenants[12345678].hosts[0]': 'a' } },
    { name: 'low', source: { 'errors[403]': 'no', 'list[0]': 'x', 'list[1]': 'y' } },
  ];
  const answer = JSON.stringify({ name: 'shop', profiles: ['default'], propertySources });
  const { host } = await httpCentre(answer, { type: 'application/json' });
  expect(await valuesOf(bootFile(`http://${host}/shop/default`))).toEqual({
    'errors.403': 'no',
    'errors.404': 'gone',
    'list[0]': 'x',
    'list[1]': 'y',
    'tenants.12345678.hosts[0]': 'a',
  });
});

test("a Config Server's list that lacks its start is not dropped in silence", async () => {
  const propertySources = [
    { name: 'high', source: { 'hosts[1]': 'z' } },
    { name: 'low', source: { 'hosts[0]': 'a', 'hosts[1]': 'b' } },
  ];
  const answer = JSON.stringify({ name: 'shop', profiles: ['default'], propertySources });
  const { host } = await httpCentre(answer, { type: 'application/json' });
  const props = await configOf(bootFile(`http://${host}/shop/default`));
  expect(() => props.bind(value('hosts', t.list(t.string())))).toThrow(
    'has a gap: index 1 is set, but index 0 is not',
  );
});

test.each([
  ['Service Unavailable', 'looks like a message'],
  ['Warning: no database<br>\n<html></html>', 'a web page'],
])('the text %j is not taken for properties', async (text, reason) => {
  const { host } = await httpCentre(text);
  expect(await failureOf(bootFile(`http://${host}/app.properties`))).toContain(reason);
});

test('properties may hold markup in a value, and may be only a comment', async () => {
  const page = await httpCentre('page=\\\n  <html>\nname shop');
  const none = await httpCentre('# nothing yet');
  const urls = [page, none].map(({ host }) => `http://${host}/app.properties`);
  expect(await valuesOf(bootFile(urls))).toEqual({ page: '<html>', name: 'shop' });
});

test('a client that never closes does not hold up a reading', async () => {
  const pull = async () => ({ properties: { a: '1' } });
  const own = () => ({ pull, close: () => new Promise(() => {}) });
  const files = bootFile('own://centre', { timeout: '500ms' });
  expect(await valuesOf(files, { centres: { own } })).toEqual({ a: '1' });
});

test('a document may choose profiles, and have parts for them', async () => {
  const part = (name) => `---\nspring.config.activate.on-profile: ${name}\na: ${name}\n`;
  const { url } = await httpCentre(`spring.profiles.active: eu\n${part('eu')}${part('us')}`);
  const props = await configOf({ ...bootFile(url), 'conf/app-eu.yaml': 'b: eu' });
  expect([props.get('a'), props.get('b'), props.warnings]).toEqual(['eu', 'eu', []]);
});

test('variables alone can list the sources, and an empty one turns them off', async () => {
  const [a, b] = [await httpCentre('a: 1'), await httpCentre('b: 2')];
  const env = {
    GS_SPRING_APP_CONFIG_REMOTE_SOURCES: `http://${a.host}/x,y/app.yaml, optional:${b.url}`,
    GS_SPRING_APP_CONFIG_REMOTE_TOKEN: 'abcd\n',
  };
  expect(await valuesOf({}, { env })).toMatchObject({ a: '1', b: '2' });
  expect(b.requests[0].headers.authorization).toBe('Bearer abcd');

  const off = { GS_SPRING_APP_CONFIG_REMOTE_SOURCES: '' };
  expect(await valuesOf(bootFile([a.url]), { env: off })).not.toHaveProperty('a');
});

test('each source gets its own credentials, or else the shared ones', async () => {
  const centre = await httpCentre('a: 1');
  const at = (name, user = '') => `http://${user}${centre.host}/${name}.yaml`;
  const sources = [
    at('shared'),
    at('url', 'ann:p%2Fw@'),
    { url: at('token'), token: 't0' },
    { url: at('headers'), headers: { 'X-Key': 'k0' } },
  ];
  await configOf(bootFile(sources, { username: 'all', password: 'pw' }));
  const sent = centre.requests.map(({ url, headers }) => [
    url,
    headers.authorization ?? headers['x-key'],
  ]);
  expect(Object.fromEntries(sent)).toEqual({
    '/shared.yaml': `Basic ${btoa('all:pw')}`,
    '/url.yaml': `Basic ${btoa('ann:p/w')}`,
    '/token.yaml': 'Bearer t0',
    '/headers.yaml': 'k0',
  });
});

test('a redirect is followed, but credentials stay with their origin', async () => {
  const [front, back] = [await httpCentre(''), await httpCentre('a: 1')];
  front.respond = (res, { url }) =>
    res.writeHead(302, { location: url === '/app.yaml' ? '/moved' : back.url }).end();
  const files = bootFile(front.url, { token: 't0', headers: { 'x-key': 'k0' } });
  expect(await valuesOf(files)).toEqual({ a: '1' });
  expect(front.requests[1].headers).toMatchObject({ authorization: 'Bearer t0', 'x-key': 'k0' });
  expect(JSON.stringify(back.requests[0].headers)).not.toMatch(/t0|k0/);

  front.respond = (res) => res.writeHead(307, { location: '/again' }).end();
  expect(await failureOf(files)).toContain('redirects more than 5 times');
});

test.skipIf(!openssl)('TLS checks the server, and shows a client certificate', async () => {
  const pki = certificates();
  const own = { cert: pki.read('server.pem'), key: pki.read('server.key') };
  const centre = await httpCentre('a: 1', {
    tls: { ...own, ca: pki.read('ca.pem'), requestCert: true },
  });
  const ca = pki.path('ca.pem');
  const tls = { ca, cert: 'conf/client.pem', key: pki.read('client.key') };
  const files = (settings) => ({
    ...bootFile(centre.url, { tls: settings }),
    'conf/client.pem': pki.read('client.pem'),
  });
  expect(await valuesOf(files(tls))).toEqual({ a: '1' });
  expect(await failureOf(files({ ...tls, ca: undefined }))).toMatch(/GS2501.*certificate/);
  expect(await failureOf(files({ ...tls, servername: 'other' }))).toMatch(/GS2501.*not match/);
  expect(await failureOf(files({ ca }))).toContain('GS2501');
  expect(await failureOf(files({ ca: 'gone.pem' }))).toContain('cannot read tls.ca: no such file');
  expect(centre.requests).toHaveLength(1);

  const beside = { url: centre.url, tls: { ...tls, ca: undefined } };
  expect(await valuesOf({ ...files(tls), ...bootFile([beside], { tls: { ca } }) })).toEqual({
    a: '1',
  });

  const plain = await httpCentre('a: 2');
  centre.respond = (res) => res.writeHead(301, { location: plain.url }).end();
  expect(await failureOf(files(tls))).toContain('less secure');
});

test('no error shows a secret of the URL or of the settings', async () => {
  const centre = await httpCentre('');
  centre.respond = (res) => res.writeHead(401).end('hunter2');
  const echo = ({ url, password, token }) => ({
    pull: () => Promise.reject(new Error(`${url} refuses ${password} and ${token}`)),
  });
  const sources = [
    `http://ann:hunter2@${centre.host}/\${API_TOKEN}/app.yaml?k=hunter3&hunter4`,
    { url: 'echo://ann:hunter5@centre/?k=hunter6', token: 'hunter7' },
  ];
  const options = { env: { API_TOKEN: 'hunter8' }, centres: { echo } };
  const message = await failureOf(bootFile(sources), options);
  expect(message).toContain(`${centre.host}/******/app.yaml?k=******&******: it answered 401`);
  expect(message).toContain('echo://centre/?k=****** refuses ****** and ******');
  expect(message).not.toContain('hunter');

  const malformed = await failureOf(bootFile(`http://ann:hunter/2@${centre.host}/app.yaml`));
  expect(malformed).toContain('%2F');
  expect(malformed).not.toContain('hunter');
});

test.each([
  [['app.yaml'], {}, "sources[0]' must be a URL"],
  [
    ['ectd://127.0.0.1/a'],
    {},
    "has the scheme 'ectd', which is not one of http, https, etcd, etcds",
  ],
  [[{ token: 'x' }], {}, "sources[0].url' is not set"],
  [['own://a', 'optional:own://a'], {}, "sources[1]' lists the same source twice"],
  ['own://a', { interval: '0' }, "interval' must be from 1ms to 24d"],
  ['own://a', { tls: { cert: 'a.pem' } }, 'needs both cert and key'],
  ['own://a', {}, 'pull() must return'],
])('%j with %j is refused', async (sources, settings, message) => {
  const centres = { own: () => ({ pull: async () => ({ a: 1 }) }) };
  expect(await failureOf(bootFile(sources, settings), { centres })).toContain(message);
});

test('sources in the wrong file, and misspelt settings, are warnings', async () => {
  const { url } = await httpCentre('a: 1');
  const hintsOf = async (files) => (await configOf(files)).warnings.map(({ hint }) => hint);
  expect(await hintsOf({ 'conf/app.yaml': `spring.app.config-remote.sources: ${url}` })).toEqual([
    'move it to conf/boot.yaml',
  ]);
  expect(await hintsOf({ 'conf/boot.yaml': `spring.app.config-remote.source: ${url}` })).toEqual([
    "did you mean 'sources'?",
  ]);
  expect(await hintsOf(bootFile([{ url, pasword: 'x' }]))).toEqual(["did you mean 'password'?"]);
});

test('a profile that only one of the two configurations has chosen is a warning', async () => {
  const chooses = 'spring.profiles.active: eu';
  for (const [files, where] of [
    [{ 'conf/app.yaml': chooses, 'conf/boot-eu.yaml': 'a: 1' }, 'boot'],
    [{ 'conf/boot.yaml': chooses, 'conf/app-eu.yaml': 'a: 1' }, "the app's"],
  ]) {
    const message = expect.stringContaining(`does not make 'eu' active in ${where}`);
    expect((await configOf(files)).warnings).toMatchObject([{ message }]);
    expect((await configOf(files, { env: { GS_SPRING_PROFILES_ACTIVE: 'eu' } })).warnings).toEqual(
      [],
    );
  }
});

test('the wait after a failure doubles up to its ceiling, and a random half of it is taken off', () => {
  for (const [failures, full] of [
    [1, 250],
    [2, 500],
    [5, 4000],
    [2000, 30_000],
  ]) {
    const waits = Array.from({ length: 200 }, () => backoff(failures, 30_000));
    expect(waits.every((wait) => wait >= full / 2 && wait <= full)).toBe(true);
    expect(Math.max(...waits) - Math.min(...waits)).toBeGreaterThan(full / 4);
  }
});

test.each([
  [
    'application/json',
    JSON.stringify({
      name: 'shop',
      profiles: ['default'],
      propertySources: [{ name: 'shop.yml', source: { 'invalid.db.password': '<n/a>' } }],
    }),
  ],
  ['text/x-properties', 'invalid.db.password: <n/a>'],
  ['text/yaml', 'invalid:\n  db:\n    password: <n/a>'],
])(
  'a secret that a Config Server cannot decrypt rejects its answer in %s',
  async (type, answer) => {
    const { host } = await httpCentre(answer, { type });
    const files = {
      ...bootFile(`http://${host}/shop/default`),
      'conf/app.yaml': 'db.password: lower',
    };
    expect(await failureOf(files)).toContain("the server could not decrypt 'db.password'");
  },
);

test('a source cannot import a local file', async () => {
  const { url } = await httpCentre('spring.config.import: file:local.yaml');
  const props = await configOf({ ...bootFile(url), 'local.yaml': 'a: 1' });
  expect([props.has('a'), props.warnings.map(({ code }) => code)]).toEqual([false, ['GS2102']]);
});
