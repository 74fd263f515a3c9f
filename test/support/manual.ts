import fs from 'node:fs';
import path from 'node:path';
import { root } from './scratch.js';

/** The pages under `docs/`, from the repository's root. */
export const PAGES = fs
  .readdirSync(path.join(root, 'docs'), { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name.replaceAll(path.sep, '/')}`);

export const readPage = (page) => fs.readFileSync(path.join(root, page), 'utf8');

/** The code blocks of a page. One that follows "`name`:" is the content of that file. */
export function blocksOf(page) {
  const text = readPage(page);
  return [...text.matchAll(/(?:`([^`\s]+)`:\n\n)?^```(\w+)\n([^]*?)^```$/gm)].map((match) => {
    const [, file, language, body] = match;
    return { file, language, body, line: text.slice(0, match.index).split('\n').length };
  });
}
