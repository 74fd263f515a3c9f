// Joins the files of templates/go that a package needs into one runtime.go.
import fs from 'node:fs';
import path from 'node:path';
import { packageRoot } from '../../../base/package-root.js';
import { normalizeLineEnds } from '../../../base/source-file.js';
import type { Names } from './names.js';
import { codeOnly } from './syntax.js';

const TEMPLATES = path.join(packageRoot, 'templates', 'go');
const PREAMBLE = /^package \w+\n+(?:import (?:\([^)]*\)|"[^"]+")\n)?/;
const DECLARED = /^(?:func|type) (\w+)/gm;

/**
 * A file's name says when it is needed. `server_` and `client_` are for one side. The files of a
 * feature (`with_` or `rule_`) are needed together, once other code uses a name of one of them.
 */
const FILE_NAME = /^(?:(?<side>server|client)_)?(?<feature>(?:with|rule)_\w+)?/;

export interface Part {
  readonly side: 'server' | 'client' | undefined;
  readonly feature: string | undefined;
  readonly imports: readonly string[];
  readonly body: string;
  /** Its functions and types. */
  readonly declared: readonly string[];
}

export function readParts(): Part[] {
  const files = fs.readdirSync(TEMPLATES).filter((file) => file.endsWith('.go'));
  return files.sort().map((file) => {
    const text = normalizeLineEnds(fs.readFileSync(path.join(TEMPLATES, file), 'utf8'));
    const preamble = PREAMBLE.exec(text)?.[0] ?? '';
    const { side, feature } = FILE_NAME.exec(file)?.groups ?? {};
    return {
      side: side as Part['side'],
      feature,
      imports: preamble.match(/(?<=")[\w/]+(?=")/g) ?? [],
      body: text.slice(preamble.length).trim(),
      declared: [...text.matchAll(DECLARED)].map((match) => match[1] ?? ''),
    };
  });
}

export function declaredIn(parts: readonly Part[]): string[] {
  return parts.flatMap((part) => part.declared);
}

export function exportsOf(parts: readonly Part[]): string[] {
  return declaredIn(parts).filter(isExported);
}

function isExported(name: string): boolean {
  return /^[A-Z]/.test(name);
}

export function neededParts(
  parts: readonly Part[],
  sides: { readonly server: boolean; readonly client: boolean },
  generated: string,
): Part[] {
  const available = parts.filter(({ side }) => !side || sides[side]);
  const needed = new Set(available.filter(({ feature }) => !feature));
  const sources = [generated, ...[...needed].map(({ body }) => body)];
  for (const source of sources) {
    // An exported name may be the IDL's own, and one after a dot is a field or a method.
    const used = new Set(codeOnly(source).match(/(?<![\w.])[a-z]\w*/g));
    const isUsed = ({ declared }: Part): boolean => declared.some((name) => used.has(name));
    const features = new Set(available.filter(isUsed).map(({ feature }) => feature));
    for (const part of available) {
      if (needed.has(part) || !features.has(part.feature)) continue;
      needed.add(part);
      sources.push(part.body);
    }
  }
  return available.filter((part) => needed.has(part));
}

/** An export that has lost its name to the IDL is renamed, except where that word names a field. */
export function joinParts(parts: readonly Part[], names: Names): string {
  const text = parts.map((part) => part.body).join('\n\n');
  const exported = exportsOf(parts).join('|');
  const word = new RegExp(`(?<!\\w\\.|\\w|^\\t(?=\\w+ ))(?:${exported})\\b`, 'gm');
  return `${text.replace(word, (name) => names.fixed(name))}\n`;
}
