import fs from 'node:fs';
import path from 'node:path';
import { inRoot } from './paths.js';

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;

/** A minified file keeps the notices of the packages inside it in a file beside it. */
function innerNotices(bundledFiles) {
  return bundledFiles
    .map((file) => inRoot(`${file.replace(/ with \{.*\}$/, '')}.LICENSE.txt`))
    .filter((file) => fs.existsSync(file))
    .map(
      (file) =>
        `Inside ${path.basename(file, '.LICENSE.txt')}:\n\n${fs.readFileSync(file, 'utf8').trim()}`,
    );
}

function noticeFor(folder) {
  const manifest = JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));
  const texts = fs
    .readdirSync(folder)
    .filter((name) => /^(licen[cs]e|notice)/i.test(name))
    .map((name) => fs.readFileSync(path.join(folder, name), 'utf8').trim());
  return [`${manifest.name} ${manifest.version} (${manifest.license})`, ...texts].join('\n\n');
}

/** The licences of the packages that the bundled files come from. */
export function thirdPartyNotices(bundledFiles) {
  const folders = new Set(bundledFiles.flatMap((file) => PACKAGE_FOLDER.exec(file) ?? []));
  const notices = [...folders].sort().map((folder) => noticeFor(inRoot(folder)));
  return `${[...notices, ...innerNotices(bundledFiles)].join(`\n\n${'-'.repeat(80)}\n\n`)}\n`;
}
