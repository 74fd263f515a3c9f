import fc from 'fast-check';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { formatKey } from '../../../../src/lib/runtime/conf/model/keys.js';
import { loadFiles } from '../../../../src/lib/runtime/conf/load/files.js';
import { mergeFiles } from '../../../../src/lib/tools/conf/merge.js';
import { rowsOf } from '../../../../src/lib/tools/conf/rows.js';
import { gs } from '../../../support/cli.js';
import { scratch } from '../../../support/scratch.js';
import { findTool } from '../../../support/tools.js';

const folder = scratch();
const layers = (file) => ({ cwd: folder.dir, env: {}, argv: [], files: [file] });

async function read(file) {
  return rowsOf((await loadFiles(layers(file))).store, { raw: true }).map((row) => [
    row.key,
    row.text,
  ]);
}

const AWKWARD = [
  ...' \t\n\r\\"\'#!:=-.,[]{}$`*&|>~é😀\x7f\x85\u2028\ufeff',
  '${a}',
  '<<',
  '---',
  'null',
  'no',
  '1.10',
  '007',
  '1',
  'true',
  'a',
];
const text = fc.string({ unit: fc.constantFrom(...AWKWARD), maxLength: 4 });
const name = fc.oneof(fc.constantFrom('a', 'b', '0', '__proto__'), text);
const key = fc
  .tuple(name, fc.array(fc.oneof(name, fc.nat(2)), { maxLength: 3 }))
  .map(([first, rest]) => formatKey([first, ...rest]));

test.each(['properties', 'yaml', 'toml', 'json'])(
  'any properties read back the same from %s',
  async (format) => {
    const property = fc.asyncProperty(fc.dictionary(key, text, { maxKeys: 8 }), async (values) => {
      folder.write('in.json', JSON.stringify(values));
      await mergeFiles(layers('in.json'), { output: folder.path(`out.${format}`) });
      const written = await read(`out.${format}`);
      expect(written).toEqual(await read('in.json'));
      expect(Object.fromEntries(written)).toEqual(values);
    });
    await fc.assert(property, { seed: 1, numRuns: Number(process.env.PROPERTY_RUNS ?? 200) });
  },
);

test('any properties read back the same from env, or its limit is named', async () => {
  const keys = fc.oneof(
    { weight: 9, arbitrary: fc.constantFrom('a', 'a.b', 'c.d', 'l[0]', 'maxSize') },
    { weight: 1, arbitrary: key },
  );
  const property = fc.asyncProperty(fc.dictionary(keys, text, { maxKeys: 4 }), async (values) => {
    folder.write('in.json', JSON.stringify(values));
    const output = folder.path('out.env');
    const result = await mergeFiles(layers('in.json'), { output }).catch((error) => error);
    const limits = result.diagnostics ?? result.warnings;
    for (const { message } of limits) expect(message).toMatch(/^env (cannot represent|changes) '/);
    if (limits.length === 0) expect(await read('out.env')).toEqual(await read('in.json'));
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

const sh = findTool('sh');

test.skipIf(!sh)('env output, sourced by sh, runs nothing and gives the same values', async () => {
  const values = [
    '$(touch ran)',
    '`touch ran`',
    "'; touch ran; '",
    '~',
    ...fc.sample(text, { seed: 1, numRuns: 200 }),
  ];
  folder.write('in.json', JSON.stringify({ v: values }));
  const print = ['conf', 'print', '--raw', '--file', 'in.json', '--format', 'env'];
  folder.write('out.sh', (await gs(print, { cwd: folder.dir })).stdout);
  const script = `. ./out.sh; exec "$0" -p 'JSON.stringify(process.env)'`;
  const env = JSON.parse(
    execFileSync(sh, ['-c', script, process.execPath], { cwd: folder.dir }).toString(),
  );
  expect(values.map((_, index) => env[`GS_V_${index}`])).toEqual(values);
  expect(folder.list()).not.toContain('ran');
});

test.each(['properties', 'env'])('%s says that it has no empty list', async (format) => {
  folder.write('in.json', '{ "a": [] }');
  const { warnings } = await mergeFiles(layers('in.json'), { format });
  expect(warnings[0].message).toBe(`${format} changes 'a': an empty list becomes an empty value`);
});

test.each([
  ['by its own name', 'conf/app.yaml -o conf/app.yaml'],
  ['through a link', 'conf/app.yaml -o linked/app.yaml'],
  ['in an added folder', 'more.yaml --dir conf -o conf/app.yaml'],
])("an input that is the output %s keeps its profiles' documents", async (_, line) => {
  const text = 'a: 1\n---\nspring.config.activate.on-profile: prod\na: 2\n';
  const project = scratch({ 'conf/app.yaml': text, 'more.yaml': 'b: 1' });
  fs.symlinkSync(project.path('conf'), project.path('linked'), 'junction');
  const { code, stderr } = await gs(['conf', 'merge', ...line.split(' ')], { cwd: project.dir });
  expect([code, project.read('conf/app.yaml')]).toEqual([1, text]);
  expect(stderr).toContain('error GS2403');
});

test('env output keeps a placeholder apart from literal text', async () => {
  folder.write('in.json', '{ "a": "${c}", "b": "$${c}", "c": 1 }');
  await mergeFiles(layers('in.json'), { output: folder.path('out.env') });
  const rows = rowsOf((await loadFiles(layers('out.env'))).store, {});
  expect(rows.map(({ text }) => text)).toEqual(['1', '${c}', '1']);
});

test("imports stay as they are written, and a platform's documents are not lost", async () => {
  const text =
    'spring.config.import: none.yaml\n---\nspring.config.activate.on-cloud-platform: heroku\na: 2';
  folder.write('in.yaml', text);
  const onHeroku = { ...layers('in.yaml'), env: { DYNO: '1' } };
  expect(await mergeFiles(onHeroku, {})).toMatchObject({
    text: 'spring.config.import=none.yaml\n',
    warnings: [{ code: 'GS2403' }],
  });
  await expect(mergeFiles(onHeroku, { output: folder.path('in.yaml') })).rejects.toThrow(
    "the platform 'heroku'",
  );
});

test('an earlier merge, merged onto itself, has the same values and no warning', async () => {
  folder.write('old.env', "export GS_A='${c}'\nexport GS_B='$${c}'\nexport GS_C=1\n");
  await mergeFiles(layers('old.env'), { output: folder.path('old.env') });
  const { store, warnings } = await loadFiles(layers('old.env'));
  expect(rowsOf(store, {}).map(({ text }) => text)).toEqual(['1', '${c}', '1']);
  expect(warnings).toEqual([]);
});

test('printed env output is not taken for an earlier merge', async () => {
  folder.write('in.json', '{ "a": "$${c}", "c": 1 }');
  const print = ['conf', 'print', '--file', 'in.json', '--format', 'env'];
  folder.write('out.env', (await gs(print, { cwd: folder.dir })).stdout);
  const { store, warnings } = await loadFiles(layers('out.env'));
  expect(rowsOf(store, {}).map(({ text }) => text)).toEqual(['${c}', '1']);
  expect(warnings).toEqual([]);
  if (!sh) return;
  const sourced = execFileSync(sh, ['-c', '. ./out.env; echo "$GS_A"'], { cwd: folder.dir });
  expect(sourced.toString()).toBe('${c}\n');
});
