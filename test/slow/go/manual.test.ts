// The Go pages of the manual, against the code that their own IDL generates.
import { describe, expect, test } from 'vitest';
import { codeOnly } from '../../../src/lib/tools/codegen/go/syntax.js';
import { complaintsAbout, GO_TIMEOUT, goModule, lacksGo } from '../../support/go.js';
import { blocksOf, readPage } from '../../support/manual.js';

const PACKAGES = ['context', 'encoding/json', 'errors', 'fmt', 'io', 'log/slog', 'time'];

/** Each page's IDL file, and the capitalised words in its inline code that the IDL does not generate. */
const PAGES = [
  [
    'go.md',
    'manager.idl',
    ['Authorization', 'Client_', 'File', 'NewClient_', 'UserID', 'WriteTimeout'],
  ],
  ['go-services.md', 'books.idl', ['User']],
  ['go-data.md', 'people.idl', []],
] as const;

function importsFor(code: string): string {
  const used = PACKAGES.filter((name) => new RegExp(`\\b${name.split('/').at(-1)}\\.`).test(code));
  const lines = [...used, 'example.org/app/api'].sort().map((name) => `\t"${name}"\n`);
  return `import (\n${lines.join('')})`;
}

describe.skipIf(lacksGo).each(PAGES)('%s', { timeout: GO_TIMEOUT }, (name, idlFile, others) => {
  const page = `docs/reference/${name}`;
  const blocksIn = (wanted: string): string[] =>
    blocksOf(page)
      .filter(({ language }) => language === wanted)
      .map(({ body }) => body);
  const [program, ...samples] = blocksIn('go');

  async function moduleOf(idl: string) {
    const module = goModule();
    module.write('go.mod', 'module example.org/app\n\ngo 1.22\n');
    module.write(`idl/${idlFile}`, idl);
    module.write('main.go', program);
    await module.generate('api', [module.path('idl')]);
    return module;
  }

  test('the first program builds from the first IDL alone', async () => {
    const module = await moduleOf(blocksIn('text')[0]);
    expect(await complaintsAbout(module.dir)).toBe('');
  });

  test('every sample builds, and every name in the text is generated', async () => {
    const module = await moduleOf(blocksIn('text').join('\n'));
    const code = samples.join('\n');
    module.write('samples.go', `package main\n\n${importsFor(code)}\n\n${code}`);
    expect(await complaintsAbout(module.dir)).toBe('');

    const generated = ['types', 'server', 'client', 'runtime']
      .map((file) => codeOnly(module.read(`api/${file}.go`)))
      .join('\n');
    const known = new Set(`${generated} ${blocksIn('text').join(' ')}`.match(/\w+/g));
    const prose = readPage(page).replace(/^```[^]*?^```$/gm, '');
    const inlineCode = prose.match(/`[^`]+`/g).join(' ');
    // A name after a dot belongs to another package, or is a field.
    const names = new Set(inlineCode.match(/(?<![\w.])[A-Z]\w+/g));
    expect([...names].filter((each) => !known.has(each)).sort()).toEqual(others);
  });
});
