import { expect, test } from 'vitest';
import { chromiumPath, drawFlowcharts } from '../../support/browser.js';
import { generatedShop, shopProject } from '../../support/shop-project.js';

test('gs beans shows the graph, and why a bean was skipped', async () => {
  const shop = await generatedShop();
  expect((await shop.gs('beans')).stdout.replaceAll('\\', '/').split('\n')).toEqual([
    'Beans, in starting order:',
    '  Db  src/app.ts:15',
    '  Orders (job)  src/app.ts:17',
    '    needs Db',
    '',
    'Skipped:',
    '  Cache  src/app.ts:16',
    '    onProfile(cached) does not hold',
    '',
  ]);
  const { stdout, stderr } = await shop.gs('beans --format json -p cached');
  expect(JSON.parse(stdout)).toMatchObject({
    beans: [{ name: 'Cache' }, { name: 'Db' }, { name: 'Orders', needsAt: [1] }],
    skipped: [],
  });
  expect(stderr).toBe('');
});

const NAMES = [
  ...['end', 'a"]; b --> c', '<img src=x>', '`md` **x**', 'two\nlines', '%%{init}%%', '#35;', ''],
  ...['style x fill:#f00;', 'fa:fa-user', '$$x^2$$', '报告 🙂', 'same', 'same'],
];

test.skipIf(!chromiumPath)('Mermaid draws the graph whatever the names hold', async () => {
  const shop = shopProject({
    'src/app.ts': `import * as gs from 'gs-toolchain';
      const app = gs.createApp();
      const tokens = ${JSON.stringify(NAMES)}.map(gs.token);
      tokens.forEach((token, n) => app.factory(token, () => n, tokens.slice(n + 1, n + 2)));
      app.object(gs.token('x"'), 1).when(gs.onProperty('a["]"]'));
      export default app;`,
  });
  const { stdout } = await shop.gs('beans --format mermaid');
  const [drawn] = await drawFlowcharts([stdout]);
  expect(drawn.arrows).toBe(NAMES.length - 1);
  expect(drawn.labels).toHaveLength(NAMES.length + 1);
  expect(drawn.labels).toEqual(expect.arrayContaining(NAMES.slice(0, 4)));
});
