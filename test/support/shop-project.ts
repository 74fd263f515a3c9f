import { gs } from './cli.js';
import { scratch } from './scratch.js';

const APP = `import * as gs from 'gs-toolchain';
import { t, value } from 'gs-toolchain/conf';
import { LIMIT } from './gen/types.js';

class Db { constructor() { throw new Error('constructed'); } }
class Cache { constructor() { throw new Error('constructed'); } }
class Orders { constructor() { throw new Error('constructed'); } run() {} }

const app = gs.createApp({ defaults: { 'orders.limit': LIMIT } });
const settings = t.struct({
  url: t.string(),
  pin: t.string().secret().optional(),
  readTimeout: t.duration().default(5000),
});
app.provide(Db, [value('db', settings)]).when(gs.not(gs.onProperty('db.off')));
app.provide(Cache, [value('cache.size', t.int())]).when(gs.onProfile('cached'));
app.provide(Orders, [Db, value('orders.limit', t.int())]).asJob();
export default app;
`;

/** A project with an IDL, a mock, an app whose constructors all throw, and a `prod` profile. */
export function shopProject(files = {}) {
  const folder = scratch({
    'package.json': '{ "type": "module" }',
    'gs.json': '{ "http": [{ "idl": "idl", "output": "src/gen" }] }',
    'idl/shop.idl': 'const int LIMIT = 10',
    'src/app.ts': APP,
    'conf/app.yaml': 'db:\n  url: pg://local\ncache.size: 3\n',
    'conf/app-prod.yaml': 'orders.limit: 99\n',
    ...files,
  });
  folder.link('gs-toolchain');
  const run = (line, { cwd = '.', env = {} } = {}) =>
    gs(line.split(' '), { cwd: folder.path(cwd), env });
  return { ...folder, gs: run, app: APP };
}

export async function generatedShop(files = {}) {
  const shop = shopProject(files);
  const { code, stderr } = await shop.gs('gen');
  if (code !== 0) throw new Error(stderr);
  return shop;
}
