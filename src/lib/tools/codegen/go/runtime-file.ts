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

/** The file's prefix says when it is needed. One with none always is. */
const PREFIX = /^(server|client|rule)_/;

export interface Part {
  readonly prefix: string | undefined;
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
    return {
      prefix: PREFIX.exec(file)?.[1],
      imports: preamble.match(/(?<=")[\w/]+(?=")/g) ?? [],
      body: text.slice(preamble.length).trim(),
      declared: [...text.matchAll(DECLARED)].map((match) => match[1] ?? ''),
    };
  });
}

export function exportsOf(parts: readonly Part[]): string[] {
  return parts.flatMap((part) => part.declared).filter((name) => /^[A-Z]/.test(name));
}

/** `types` is the generated code that may call the functions for rules. */
export function neededParts(
  parts: readonly Part[],
  sides: { readonly server: boolean; readonly client: boolean },
  types: string,
): Part[] {
  const used = new Set(codeOnly(types).match(/\w+/g));
  return parts.filter(({ prefix, declared }) => {
    if (prefix === 'server' || prefix === 'client') return sides[prefix];
    return prefix === undefined || declared.some((name) => used.has(name));
  });
}

/** An export that has lost its name to the IDL is renamed, except where that word names a field. */
export function joinParts(parts: readonly Part[], names: Names): string {
  const text = parts.map((part) => part.body).join('\n\n');
  const exported = exportsOf(parts).join('|');
  const word = new RegExp(`(?<!\\w\\.|\\w|^\\t(?=\\w+ ))(?:${exported})\\b`, 'gm');
  return `${text.replace(word, (name) => names.fixed(name))}\n`;
}
