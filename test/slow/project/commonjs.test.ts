import { expect, test } from 'vitest';
import { started } from '../../support/app-project.js';
import { startGs, startNode } from '../../support/cli.js';
import { shopProject } from '../../support/shop-project.js';

test('a CommonJS project is checked, run and built', async () => {
  const project = shopProject({
    'package.json': '{ "type": "commonjs" }',
    'gs.json': '{}',
    'src/main.ts': "import app from './app'; void app.run();",
    'src/app.ts': `import { createApp, HttpHandler } from 'gs-toolchain';
      const app = createApp({ defaults: { 'http.server.addr': '127.0.0.1:0' } });
      app.object(HttpHandler, (_req, res) => res.end('hi'));
      export default app;`,
  });
  expect(await project.gs('check')).toMatchObject({ code: 0 });
  expect(await project.gs('build')).toMatchObject({ code: 0, stderr: '' });
  const options = { cwd: project.dir };
  for (const running of [startGs(['run'], options), startNode(['dist/main.js'], options)]) {
    expect(await (await fetch(await started(running))).text()).toBe('hi');
    running.child.kill('SIGTERM');
    expect(await running.exited).toMatchObject({ code: 0, stderr: '' });
  }
});
