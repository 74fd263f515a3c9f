import { expect, test } from 'vitest';
import { gs } from '../../support/cli.js';
import { bootFile, httpCentre, savedCopies } from '../../support/remote.js';
import { scratch } from '../../support/scratch.js';

const APP = `import { createApp } from 'gs-toolchain';
import { t, value } from 'gs-toolchain/conf';
class Db {}
const app = createApp({ centres: { own: () => ({ pull: async () => ({ properties: { own: '1' } }) }) } });
app.provide(Db, [value('db', t.struct({ url: t.string(), pin: t.string().secret().optional() }))]);
export default app;`;

function project(files) {
  const folder = scratch({
    'package.json': '{ "type": "module" }',
    'gs.json': '{}',
    'src/app.ts': APP,
    ...files,
  });
  folder.link('gs-toolchain');
  return { ...folder, gs: (line) => gs(line.split(' '), { cwd: folder.dir }) };
}

test('gs conf shows remote values with their origin, and --offline the saved copy', async () => {
  const centre = await httpCentre('db:\n  url: pg://centre\n  password: hunter2');
  const source = { url: `http://ann:hunter3@${centre.host}/app.yaml`, headers: { k: 'hunter4' } };
  const shop = project({ ...bootFile([source]), 'conf/app.yaml': 'db.url: pg://local' });
  expect(await shop.gs('conf print --offline')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/GS2501.*it has no saved copy\n.*without --offline/),
  });
  const boot = await shop.gs('conf print --boot');
  expect([boot.stdout.match(/\*{6}/g).length, centre.requests.length]).toEqual([2, 0]);

  const { stdout } = await shop.gs('conf print --origin');
  expect(stdout).toMatch(`db.password=******  # ${centre.url}:3`);
  const offline = await shop.gs('conf explain db.url --offline');
  expect(offline.stdout).toContain(`saved copy of ${centre.url}:2  pg://centre  (wins)`);
  expect([offline.stderr, centre.requests.length]).toEqual(['', 1]);

  centre.close();
  expect(await shop.gs('conf get db.url')).toEqual({
    code: 0,
    stdout: 'pg://centre\n',
    stderr: expect.stringMatching(/^warning GS2503.*connection was refused\n$/),
  });
});

test("the masks in boot configuration leave each source's address whole", async () => {
  const sources = 'optional:http://hunter2@a/app.yaml,optional:etcd://ann:hunter3@b:1/shop';
  const shop = project(bootFile(sources, { tls: { cert: 'c.pem', key: 'hunter4' } }));
  const { stdout } = await shop.gs('conf print --boot');
  expect(stdout).toContain('optional:http://******@a/app.yaml,optional:etcd://ann:******@b:1/shop');
  expect(stdout).not.toContain('hunter');
});

test('a command pulls each source once, however often it loads', async () => {
  const centre = await httpCentre('db: { url: x, pin: hunter2 }');
  const shop = project({
    ...bootFile([centre.url, 'own://a']),
    'conf/app-eu.yaml': 'a: 1',
    'conf/boot-us.yaml': `spring.app.config-remote.sources: http://${centre.host}/us.yaml`,
  });
  expect((await shop.gs('conf print')).stderr).toContain(
    "the scheme 'own' is not built in; add --app",
  );
  centre.requests.length = 0;
  expect(await shop.gs('conf check --all-profiles --app')).toMatchObject({
    code: 0,
    stdout: 'The configuration is valid for: default; eu; us\n',
  });
  expect(centre.requests.map(({ url }) => url)).toEqual(['/app.yaml', '/us.yaml']);
  expect((await shop.gs('conf print --app --offline')).stdout).toMatch(/db.pin=\*{6}\n[^]*own=1/);
});

test('gs check and gs beans stay off the network, and warn of a key that the centre may have', async () => {
  const centre = await httpCentre('db.url: x\nfor.another.service: 1');
  const shop = project(bootFile(centre.url));
  const [check, beans] = await Promise.all([shop.gs('check'), shop.gs('beans')]);
  const warning = /^warning GS2301: 'db.url' is not set\n {2}hint: it may come from http.*\n$/;
  expect(check).toMatchObject({ code: 0, stderr: expect.stringMatching(warning) });
  expect(beans).toEqual({ code: 0, stdout: expect.stringContaining('Db'), stderr: check.stderr });

  const optional = `-Dspring.app.config-remote.sources=optional:${centre.url}`;
  const runs = ['check --strict', 'check --strict -Ddb.url=x', `check ${optional}`].map(shop.gs);
  expect((await Promise.all(runs)).map(({ code }) => code)).toEqual([1, 0, 1]);
  expect([centre.requests, savedCopies(shop)]).toEqual([[], []]);

  await shop.gs('conf check');
  expect(await shop.gs('check --strict')).toMatchObject({ code: 0, stderr: '' });
  expect(centre.requests).toHaveLength(1);
});
