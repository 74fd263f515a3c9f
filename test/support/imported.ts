import fs from 'node:fs';
import path from 'node:path';
import { parse } from 'yaml';
import { SourceFile } from '../../src/lib/base/source-file.js';
import { formatSource } from '../../src/lib/tools/contract/format/index.js';
import { diskReader } from '../../src/lib/tools/importer/document-files.js';
import { importDocument } from '../../src/lib/tools/importer/import-document.js';
import { root } from './scratch.js';

const corpusFolder = path.join(root, '../shared/corpus/openapi');

/** Public documents, where they lie beside the checkout. They name real servers, which no test calls. */
export const publicDocuments = (
  fs.existsSync(corpusFolder) ? fs.readdirSync(corpusFolder) : []
).flatMap((name) =>
  ['openapi.yaml', 'openapi.json']
    .map((file) => ({ name, file: path.join(corpusFolder, name, file) }))
    .filter(({ file }) => fs.existsSync(file)),
);

export const ownDocuments = ['shop/openapi.yaml', 'modern.yaml', 'swagger.json'].map((name) => ({
  name: name.replace(/[./].*/, ''),
  file: path.join(root, 'test/fixtures/openapi', name),
}));

export function importFile(file) {
  return importDocument(file, { read: diskReader(file) });
}

/** Imports a document that is held in memory, as text or as a value. */
export function importValue(document) {
  const text = typeof document === 'string' ? document : JSON.stringify(document, null, 1);
  return importDocument('api.yaml', { read: (file) => new SourceFile(file, text) });
}

/** All the IDL of an import, formatted. */
export function idlOf({ files }) {
  return files
    .filter((file) => file.path.endsWith('.idl'))
    .map(formatSource)
    .join('\n');
}

/** A document as plain data, with the files that it refers to under `x-files`. */
export function loadDocument(file) {
  const files = {};
  function load(current) {
    const text = fs.readFileSync(current, 'utf8');
    const rebase = (key, value) => {
      if (key !== '$ref' || typeof value !== 'string' || value.startsWith('#')) return value;
      const [relative, pointer = ''] = value.split('#');
      const target = path.join(path.dirname(current), relative);
      if (target === file) return `#${pointer}`;
      files[path.basename(target)] ??= load(target);
      return `#/x-files/${path.basename(target)}${pointer}`;
    };
    return JSON.parse(
      current.endsWith('.json') ? text : JSON.stringify(parse(text, { maxAliasCount: -1 })),
      rebase,
    );
  }
  return { ...load(file), 'x-files': files };
}

/** What a chain of `$ref`s leads to. */
export function resolved(document, node) {
  if (typeof node?.$ref !== 'string') return node;
  const keys = node.$ref
    .split('/')
    .slice(1)
    .map((key) => decodeURIComponent(key).replaceAll('~1', '/').replaceAll('~0', '~'));
  return resolved(
    document,
    keys.reduce((holder, key) => holder[key], document),
  );
}

/** An operation of a document with its parameters, or `undefined`. Names in paths do not count. */
export function operationAt(document, method, route) {
  const shapeOf = (text) => text.replace(/\{[^}]*\}/g, '{}');
  const name = method.toLowerCase();
  const key = document.paths[route]?.[name]
    ? route
    : Object.keys(document.paths).find(
        (each) => shapeOf(each) === shapeOf(route) && document.paths[each][name],
      );
  if (key === undefined) return undefined;
  const item = document.paths[key];
  const all = [...(item.parameters ?? []), ...(item[name].parameters ?? [])].map((each) =>
    resolved(document, each),
  );
  const parameters = [...new Map(all.map((each) => [`${each.in} ${each.name}`, each])).values()];
  return { ...item[name], parameters };
}
