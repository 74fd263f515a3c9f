import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { compare, ratio, REPORT_USAGE, runNode, timeNode, usageIn } from '../support/measure.js';
import { gsBin, peerBin, writeWork } from '../support/workspace.js';
import { asIdl, asOpenApi, asTypeSpec } from './inputs.js';

const TYPES = 250;
const gsArgs = (idl) => [gsBin, 'http-gen', idl, '--server', '--client', '-o', 'out'];

export default async function benchmark() {
  const cwd = writeWork('generate', {
    'items.idl': asIdl(TYPES),
    'large.idl': asIdl(TYPES * 10),
    'openapi.json': asOpenApi(TYPES),
    'main.tsp': asTypeSpec(TYPES),
  });

  /** Starts from no output, and checks that the last operation is in `file`. */
  function generating(args, file, types = TYPES) {
    return () => {
      fs.rmSync(path.join(cwd, 'out'), { recursive: true, force: true });
      return timeNode(args, { cwd }, () => {
        assert.ok(
          fs.readFileSync(path.join(cwd, 'out', file), 'utf8').includes(`getItem${types - 1}`),
        );
      });
    };
  }

  const typesOnly = [
    peerBin('openapi-typescript', 'bin/cli.js'),
    'openapi.json',
    '-o',
    'out/api.ts',
  ];
  const typeSpec = [peerBin('@typespec/compiler', 'cmd/tsp.js'), 'compile', 'main.tsp'];
  const heyApi = [
    peerBin('@hey-api/openapi-ts', 'bin/run.js'),
    '-i',
    './openapi.json',
    '-o',
    'out',
  ];
  const { gs, large, ...peers } = await compare('Generate 250 types and 500 rpcs', 'ms', {
    gs: generating(gsArgs('items.idl'), 'client.ts'),
    'openapi-typescript': generating(typesOnly, 'api.ts'),
    TypeSpec: generating(
      [...typeSpec, '--emit', '@typespec/openapi3', '--output-dir', 'out'],
      '@typespec/openapi3/openapi.yaml',
    ),
    'hey-api': generating(heyApi, 'sdk.gen.ts'),
    large: generating(gsArgs('large.idl'), 'client.ts', TYPES * 10),
  });
  ratio('times as fast as the fastest peer', Math.min(...Object.values(peers)) / gs, {
    atLeast: 4,
  });
  ratio('time for ten times the input (large)', large / gs, { atMost: 10 });

  const output = runNode([...REPORT_USAGE, ...gsArgs('large.idl')], { cwd });
  ratio('its peak memory, in GiB', usageIn(output).peakKibibytes / 2 ** 20, { atMost: 1 });
}
