import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { appProject, said, started } from '../support/app-project.js';
import { gs, startNode } from '../support/cli.js';
import { configOf, valuesOf } from '../support/conf.js';
import { etcdCluster, etcdProgram, putTimes } from '../support/etcd.js';
import { freeHosts } from '../support/free-port.js';
import { startEtcd, tcpProxy } from '../support/etcd.js';
import { bootFile, certificates, logLines, openssl } from '../support/remote.js';
import { SAYS_LIMITS, service, until } from '../support/remote.js';
import { scratch } from '../support/scratch.js';

const [LOW, HIGH] = ['/shop/limits/low', '/shop/limits/high'];
const both = (number) => ({ [LOW]: `${number}`, [HIGH]: `${number}` });

/** With an interval of an hour, only the watch can bring a change. */
const bootOf = (hosts, settings = {}) =>
  bootFile(`etcd://${hosts}/shop`, { interval: '1h', ...settings });

async function fleet(host) {
  const services = [1, 2, 3].map(() =>
    startNode(['main.js'], { cwd: appProject(SAYS_LIMITS, bootOf(host)).dir }),
  );
  await Promise.all(services.map((each) => started(each)));
  const allSay = (text) =>
    until(() => services.map((each) => said(each).at(-1))).toEqual([text, text, text]);
  return { services, allSay };
}

describe.skipIf(!etcdProgram)('etcd', () => {
  test('three services see a put and a delete, and never half a transaction', async () => {
    const etcd = await startEtcd();
    const { services, allSay } = await fleet(etcd.host);
    await etcd.write({ [LOW]: '1' });
    await allSay('1-0');
    await etcd.write({ [LOW]: null });
    await allSay('0-0');

    for (let number = 1; number <= 300; number++) await etcd.write(both(number));
    await allSay('300-300');
    for (const running of services) {
      const pairs = said(running).slice(3);
      expect(pairs.filter((pair) => !/^(\d+)-\1$/.test(pair))).toEqual([]);
      running.child.kill('SIGTERM');
      expect(await running.exited).toMatchObject({ code: 0, stderr: '' });
    }
  });

  test('three services keep their values while it is dead, and then catch up', async () => {
    const etcd = await startEtcd();
    await etcd.write(both(1));
    const { services, allSay } = await fleet(etcd.host);
    await etcd.kill();
    const refusals = ({ stdout }) =>
      logLines(stdout, 'source failed').filter(({ reason }) => reason.includes('refused')).length;
    await until(() => services.map(refusals)).toEqual([1, 1, 1]);

    await etcd.start();
    await etcd.write({ [LOW]: '2', [HIGH]: null });
    await allSay('2-0');
    await etcd.write({ [LOW]: '3' });
    await allSay('3-0');
    for (const running of services) {
      expect([said(running), refusals(running)]).toEqual([['1-1', '2-0', '3-0'], 1]);
    }
  });

  test('a service backs off while cut off, and catches up though the history is compacted', async () => {
    const etcd = await startEtcd();
    await etcd.write(both(1));
    const proxy = await tcpProxy(etcd.host);
    const { limits, seen, logged } = await service(scratch(bootOf(proxy.host)));
    const attempts = [];
    proxy.onRequest = (text) => {
      if (text.includes('kv/range')) attempts.push(performance.now());
      return 'drop';
    };
    proxy.cut();
    await etcd.write({ [HIGH]: null });
    await etcd.call('kv/compaction', {
      revision: await etcd.write({ [LOW]: '2' }),
      physical: true,
    });

    await until(() => attempts.length).toBe(5);
    // Only the least waits are sure on a busy machine.
    const waits = attempts.slice(1).map((at, index) => at - attempts[index]);
    for (const [index, wait] of waits.entries()) expect(wait).toBeGreaterThan(120 * 2 ** index);
    expect(limits.value).toEqual({ low: 1, high: 1 });
    expect(logged('')).toHaveLength(1);
    proxy.onRequest = undefined;
    await until(() => seen).toEqual([{ low: 2, high: 0 }]);
  });

  test('a compaction between a read and its watch loses nothing', async () => {
    const etcd = await startEtcd();
    await etcd.write(both(1));
    const proxy = await tcpProxy(etcd.host);
    proxy.onRequest = async (text) => {
      if (!text.includes('/v3/watch')) return;
      proxy.onRequest = undefined;
      await etcd.write({ [HIGH]: null });
      await etcd.call('kv/compaction', { revision: await etcd.write({ '/other': '' }) });
    };
    const { limits, logged } = await service(scratch(bootOf(proxy.host)));
    await until(() => limits.value).toEqual({ low: 1, high: 0 });
    expect(logged('')).toMatchObject([{ keys: ['limits.high'] }]);
  });

  test('a cluster that is restored to a lower revision is followed', async () => {
    const etcd = await startEtcd();
    await etcd.write(both(1));
    await etcd.kill();
    fs.cpSync(etcd.data, `${etcd.data}.backup`, { recursive: true });
    await etcd.start();
    for (let number = 2; number <= 20; number++) await etcd.write(both(number));

    const { limits } = await service(scratch(bootOf(etcd.host)));
    expect(limits.value.low).toBe(20);
    await etcd.kill();
    fs.rmSync(etcd.data, { recursive: true });
    fs.renameSync(`${etcd.data}.backup`, etcd.data);
    await etcd.start();
    await until(() => limits.value).toEqual({ low: 1, high: 1 });
    expect(await etcd.write({ [LOW]: '2' })).toBe('3');
    await until(() => limits.value).toEqual({ low: 2, high: 1 });
  });

  test('so is one that takes its place between a read and its watch', async () => {
    const [old, restored] = [await startEtcd(), await startEtcd()];
    for (const number of [1, 2, 3]) await old.write(both(number));
    await restored.write(both(1));
    const proxy = await tcpProxy(old.host);
    proxy.onRequest = () => void (proxy.target = restored.host);
    const { seen } = await service(scratch(bootOf(proxy.host)));
    await until(() => seen).toEqual([{ low: 1, high: 1 }]);
  });

  test('a watch that has gone silent is replaced within the interval', async () => {
    const etcd = await startEtcd();
    const proxy = await tcpProxy(etcd.host);
    let watches = 0;
    proxy.onRequest = (text) => {
      if (!text.includes('/v3/watch')) return;
      watches++;
      proxy.silence();
    };
    const { limits } = await service(scratch(bootOf(proxy.host, { interval: '500ms' })));
    await until(() => watches).toBeGreaterThan(0);
    await etcd.write(both(1));
    await until(() => limits.value).toEqual({ low: 1, high: 1 });
  });

  test('every page is read at one revision', async () => {
    const etcd = await startEtcd(['--max-txn-ops', '3000']);
    const keys = Array.from({ length: 2500 }, (_, index) => [`/shop/k${index}`, 'old']);
    await etcd.write({ ...Object.fromEntries(keys), '/shop/a': 'old', '/shop/z': 'old' });
    const proxy = await tcpProxy(etcd.host);
    let pages = 0;
    proxy.onRequest = async (text) => {
      if (!text.includes('kv/range') || ++pages === 1) return;
      await etcd.write({ '/shop/a': 'new', '/shop/z': 'new' });
    };
    const values = Object.values(await valuesOf(bootOf(proxy.host)));
    expect([pages, values.length, new Set(values)]).toEqual([3, 2502, new Set(['old'])]);
  });

  test('keys become properties, and those that cannot are named', async () => {
    const etcd = await startEtcd();
    await etcd.write({
      '/shop/db/url': 'pg://é',
      '/shop/db.pool': '1.10',
      '/shop/empty': '',
      '/shop/folder/': '',
      '/shop/hosts/0/name': 'a',
      '/shop/hosts/1/name': 'b',
      '/shop/errors/404': 'gone',
      '/shop/api/[v1.0]': 'old',
      '/shop/__proto__/x': 'own',
      '/shopping/no': 'x',
      'bare/a': '1',
    });
    expect(await valuesOf(bootOf(etcd.host))).toEqual({
      '__proto__.x': 'own',
      'api[v1.0]': 'old',
      'db.pool': '1.10',
      'db.url': 'pg://é',
      empty: '',
      'errors.404': 'gone',
      'hosts[0].name': 'a',
      'hosts[1].name': 'b',
    });
    expect(await valuesOf(bootFile(`etcd://${etcd.host}?prefix=bare/`))).toEqual({ a: '1' });
    const folder = scratch(bootOf(etcd.host));
    const { stdout } = await gs(['conf', 'explain', 'db.url'], { cwd: folder.dir });
    expect(stdout).toContain(`remote properties  etcd://${etcd.host}/shop  pg://é`);

    const { limits, logged } = await service(folder);
    for (const [values, reason] of [
      [{ '/shop/db.url': 'x' }, "'db.url' and 'db/url' both set 'db.url'"],
      [{ '/shop/db.url': null, '/shop/bin': Buffer.of(0xff) }, '"/shop/bin" is not UTF-8'],
      [{ '/shop/bin': null, [LOW]: '1', [HIGH]: '-1' }, 'must not be negative'],
    ]) {
      await etcd.write(values);
      await until(() => logged('').at(-1)?.reason).toContain(reason);
    }
    expect(limits.value).toEqual({ low: 0, high: 0 });
    await etcd.write({ [HIGH]: '1' });
    await until(() => limits.value).toEqual({ low: 1, high: 1 });
  });

  test('a login is made when it is first demanded, and again when its token has expired', async () => {
    const etcd = await startEtcd(['--auth-token-ttl', '1', '--bcrypt-cost', '4']);
    const user = { name: 'root', password: 'hunter2' };
    const boot = (password) => bootOf(etcd.host, { username: 'root', password });
    const { limits, logged } = await service(scratch(boot(user.password)));
    await etcd.call('auth/user/add', user);
    await etcd.call('auth/user/grant', { user: 'root', role: 'root' });
    await etcd.call('auth/enable');
    const logIn = async () => {
      etcd.token = undefined;
      etcd.token = (await etcd.call('auth/authenticate', user)).token;
    };

    for (const number of [1, 2]) {
      await logIn();
      await etcd.write(both(number));
      await until(() => limits.value.low).toBe(number);
      // Each use renews a token, so the wait is for one that is younger than the service's.
      await logIn();
      const use = () => etcd.call('kv/range', { key: 'AA==' }).catch(String);
      await expect.poll(use, { interval: 3000 }).toContain('invalid auth token');
    }
    expect(logged('').map(({ msg }) => msg)).toEqual(Array(2).fill('configuration changed'));
    await expect(configOf(boot('wrong'))).rejects.toThrow('authentication failed');
    await expect(configOf(bootOf(etcd.host))).rejects.toThrow('user name is empty');
  });

  test.skipIf(!openssl)('TLS with a client certificate', async () => {
    const pki = certificates();
    const [secure] = await freeHosts(1);
    const etcd = await startEtcd((host) => [
      ...['--listen-client-urls', `http://${host},https://${secure}`, '--client-cert-auth'],
      ...['--cert-file', pki.path('server.pem'), '--key-file', pki.path('server.key')],
      ...['--trusted-ca-file', pki.path('ca.pem')],
    ]);
    const ca = pki.path('ca.pem');
    const tls = { ca, cert: pki.path('client.pem'), key: pki.path('client.key') };
    const { limits } = await service(scratch(bootOf(secure, { tls })));
    await etcd.write(both(1));
    await until(() => limits.value.low).toBe(1);
    await expect(configOf(bootOf(secure, { tls: { ca } }))).rejects.toThrow('GS2501');
    await expect(configOf(bootFile(`etcds://${secure}/shop`))).rejects.toThrow(/GS2501.*certif/);

    await etcd.call('auth/user/add', { name: 'root', password: 'pw' });
    await etcd.call('auth/user/grant', { user: 'root', role: 'root' });
    await etcd.call('auth/enable');
    const login = { username: 'root', password: 'pw' };
    expect((await configOf(bootOf(secure, { tls, ...login }))).get('limits.low')).toBe('1');
    const named = { ca, cert: ca, key: pki.path('ca.key') };
    await expect(configOf(bootOf(secure, { tls: named, ...login }))).rejects.toThrow('common name');
  });

  test('a member that has lost its leader does not keep a watch waiting', async () => {
    const [alone, other] = await etcdCluster(2);
    const { logged } = await service(scratch(bootOf(alone.host)));
    await other.kill();
    await until(() => logged('source failed')).toMatchObject([{ reason: 'etcdserver: no leader' }]);
  });

  test('of several members, any one may hang or die', async () => {
    const members = await etcdCluster(3);
    const hosts = members.map(({ host }) => host).join();
    const { limits } = await service(scratch(bootOf(hosts, { interval: '1s', timeout: '3s' })));
    let number = 0;
    async function change(through) {
      number++;
      // A write fails while the others elect a leader. Unguarded, it could yet land after a later one.
      const write = () => through.write(both(number), putTimes(LOW, number - 1));
      await until(() => write().catch(() => undefined)).toBeDefined();
      await until(() => limits.value).toEqual({ low: number, high: number });
    }
    for (const [index, hung] of members.entries()) {
      hung.signal('SIGSTOP');
      await change(members[(index + 1) % 3]);
      hung.signal('SIGCONT');
    }
    await members[0].kill();
    await change(members[1]);
    expect(number).toBe(4);
  });
});

test.skipIf(!etcdProgram)('an etcd without its gateway gets a hint', async () => {
  const { host } = await startEtcd(['--enable-grpc-gateway=false']);
  await expect(configOf(bootFile(`etcd://${host}/shop`, { interval: '1s' }))).rejects.toThrow(
    /404 Not Found; its JSON gateway may be off/,
  );
});
