import assert from 'node:assert/strict';
import { compare, ratio, timeNode } from '../support/measure.js';
import { gsBin, peerBin, writeWork } from '../support/workspace.js';

const ROUNDS = 21;

/** Sections of ten keys, of which one has a placeholder. */
function yamlOf(keys) {
  const section = (n) => [
    `section${n}:`,
    ...Array.from({ length: 9 }, (_, key) => `  item${key}: value ${key}`),
    `  url: http://\${section${n}.item0}/path`,
  ];
  return Array.from({ length: keys / 10 }, (_, n) => section(n).join('\n')).join('\n');
}

function confPrint(keys) {
  const cwd = writeWork(`conf-${keys}`, {
    'conf/app.yaml': yamlOf(keys),
    'conf/app-prod.yaml': 'section0.item0: prod',
  });
  const check = (output) => {
    assert.equal(output.split('\n').length, keys + 2);
    assert.ok(output.includes('section0.url=http://prod/path'));
  };
  return () => timeNode([gsBin, 'conf', 'print', '-p', 'prod'], { cwd }, check);
}

function help(bin) {
  return () => timeNode([bin, '--help'], {}, (output) => assert.match(output, /usage/i));
}

export default async function benchmark() {
  const contenders = {
    'node -e 0': () => timeNode(['-e', '0'], {}, (output) => assert.equal(output, '')),
    'gs --help': help(gsBin),
    'gs conf print': confPrint(50),
    'nest --help': help(peerBin('@nestjs/cli', 'bin/nest.js')),
  };
  const times = await compare('Start a command', 'ms', contenders, ROUNDS);
  ratio('gs --help, times node', times['gs --help'] / times['node -e 0'], { atMost: 2.5 });
  ratio('gs conf print, times node', times['gs conf print'] / times['node -e 0'], { atMost: 3 });

  const large = await compare('gs conf print on a large file', 'ms', {
    '10,000 keys': confPrint(10_000),
    '100,000 keys': confPrint(100_000),
  });
  ratio('time for ten times the keys', large['100,000 keys'] / large['10,000 keys'], {
    atMost: 10,
  });
}
