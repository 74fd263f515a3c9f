import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { PAGES, readPage } from './support/manual.js';
import { root } from './support/scratch.js';

function anchorsOf(page) {
  const headings = readPage(page)
    .replace(/^```[^]*?^```$/gm, '')
    .match(/(?<=^#+ ).*/gm);
  return headings.map((text) =>
    text
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

test('every link leads to a file, and to a heading in it', () => {
  const broken = ['README.md', 'CONTRIBUTING.md', 'examples/README.md', ...PAGES].flatMap(
    (page) => {
      const prose = readPage(page).replace(/^```[^]*?^```$|`[^`\n]*`/gm, '');
      const links = prose.match(/(?<=\]\()(?!https?:)[^)]+/g) ?? [];
      const isBroken = (link) => {
        const [file, anchor] = link.split('#');
        const target = file ? path.join(path.dirname(page), file) : page;
        return (
          !fs.existsSync(path.join(root, target)) || (anchor && !anchorsOf(target).includes(anchor))
        );
      };
      return links.filter(isBroken).map((link) => `${page}: ${link}`);
    },
  );
  expect(broken).toEqual([]);
});

test('the README links to every page', () => {
  const readme = readPage('README.md');
  expect(PAGES.filter((page) => !readme.includes(`](${page})`))).toEqual([]);
});

test('each diagnostic code is explained once', () => {
  const sources = fs
    .readdirSync(path.join(root, 'src'), { recursive: true })
    .filter((name) => name.endsWith('.ts'));
  const defined = sources.flatMap(
    (name) => readPage(`src/${name}`).match(/(?<=')GS\d{4}(?=',)/g) ?? [],
  );
  const explained = PAGES.flatMap((page) => readPage(page).match(/(?<=^\| )GS\d{4}/gm) ?? []);
  expect(explained.sort()).toEqual([...new Set(defined)].sort());
});
