// Follows each guide: writes its files, runs its gs commands, and compares the output that it shows.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { gs, tsc } from '../support/cli.js';
import { STRICTEST } from '../support/generated.js';
import { root, scratch } from '../support/scratch.js';

const folder = path.join(root, 'docs/guides');
const guides = fs
  .readdirSync(folder)
  .map((name) => ({ name, text: fs.readFileSync(path.join(folder, name), 'utf8') }))
  .filter(({ text }) => text.includes('```output'));

test.each(guides)('$name works as it is written', async ({ text }) => {
  const project = scratch({
    'package.json': '{ "type": "module" }',
    'tsconfig.json': JSON.stringify({ compilerOptions: { ...STRICTEST, types: ['node'] } }),
  });
  project.link('gs-toolchain', '@types/node', 'jose');
  let printed = '';
  for (const [, file, language, body] of text.matchAll(
    /(?:`([^`\s]+)`:\n\n)?^```(\w+)\n([^]*?)^```$/gm,
  )) {
    if (file) project.write(file, body);
    if (language === 'output') expect(printed).toBe(body);
    for (const line of language === 'sh' ? (body.match(/(?<=^npx gs ).*/gm) ?? []) : []) {
      const result = await gs(line.split(' '), { cwd: project.dir, env: { NO_COLOR: '1' } });
      expect(result).toMatchObject({ code: 0, stderr: '' });
      printed = result.stdout;
    }
  }
  expect(await tsc(project.dir)).toMatchObject({ stdout: '', code: 0 });
});
