import { expect, test } from 'vitest';
import { emitTypeScript } from '../../src/lib/tools/codegen/typescript/index.js';
import { formatDiagnostics } from '../../src/lib/tools/idl/index.js';
import { runNode, tsc } from '../support/cli.js';
import { build, combinations } from '../support/combinations.js';
import { STRICTEST } from '../support/generated.js';
import { scratch } from '../support/scratch.js';

test.each(['implicit', 'explicit'])(
  'whatever compiles under %s presence type-checks and loads',
  async (presence) => {
    const accepted = combinations(presence);
    expect(accepted.length).toBeGreaterThan(400);
    const { api, diagnostics } = build(accepted.join('\n'), presence);
    expect(formatDiagnostics(diagnostics)).toBe('');

    const options = { generator: 'test', server: true, client: true, extension: '.js' };
    const compilerOptions = { ...STRICTEST, noEmit: false, outDir: 'out', types: [] };
    const folder = scratch({
      ...Object.fromEntries(emitTypeScript(api, options)),
      'package.json': '{ "type": "module" }',
      'tsconfig.json': JSON.stringify({ compilerOptions }),
    });
    const { stdout } = await tsc(folder.dir);
    expect(stdout).toBe('');
    for (const file of ['out/server.js', 'out/client.js']) {
      expect(await runNode([folder.path(file)])).toMatchObject({ code: 0, stderr: '' });
    }
  },
);
