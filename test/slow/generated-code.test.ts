import { expect, test } from 'vitest';
import { emitTypeScript } from '../../src/lib/tools/codegen/typescript/index.js';
import { compile, formatDiagnostics } from '../../src/lib/tools/idl/index.js';
import { runNode, tsc } from '../support/cli.js';
import { build, combinations } from '../support/combinations.js';
import { STRICTEST } from '../support/generated.js';
import { randomIdl } from '../support/random-idl.js';
import { scratch } from '../support/scratch.js';

const PROGRAMS = Number(process.env.PROGRAMS ?? 6);

test.each(['implicit', 'explicit'])(
  'whatever compiles under %s presence type-checks and loads',
  async (presence) => {
    const accepted = combinations(presence);
    expect(accepted.length).toBeGreaterThan(400);
    const { api, diagnostics } = build(accepted.join('\n'), presence);
    expect(formatDiagnostics(diagnostics)).toBe('');

    await expectCompiles([api]);
  },
);

test('so do generated programs with services, errors and schemes', async () => {
  await expectCompiles(Array.from({ length: PROGRAMS }, (_, seed) => compile(randomIdl(seed)).api));
}, 600_000);

async function expectCompiles(apis) {
  const options = { generator: 'test', server: true, client: true, extension: '.js' };
  const compilerOptions = { ...STRICTEST, noEmit: false, rootDir: '.', outDir: 'out', types: [] };
  const files = apis.flatMap((api, index) =>
    [...emitTypeScript(api, options)].map(([name, text]) => [`${index}/${name}`, text]),
  );
  const imports = files.map(([name]) => `import './${name.replace(/ts$/, 'js')}';`);
  const folder = scratch({
    ...Object.fromEntries(files),
    'all.ts': imports.join('\n'),
    'package.json': '{ "type": "module" }',
    'tsconfig.json': JSON.stringify({ compilerOptions }),
  });
  const { stdout } = await tsc(folder.dir);
  expect(stdout).toBe('');
  expect(await runNode([folder.path('out/all.js')])).toMatchObject({ code: 0, stderr: '' });
}
