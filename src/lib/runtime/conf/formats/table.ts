import path from 'node:path';
import type { Document } from '../model/document.js';
import type { Reading } from './reading.js';
import type { Annotate, Entry } from './writing.js';

interface FormatRow {
  /** A folder is searched for files with these, in this order. */
  readonly extensions: readonly string[];
  /** Other names of its files, which are read only when they are asked for. */
  readonly fileName?: RegExp;
  /** Bytes that are not UTF-8 are read as Latin-1, and not rejected. */
  readonly mayBeLatin1?: boolean;
  read(reading: Reading): Promise<Document[]>;
  write(entries: readonly Entry[], annotate: Annotate): Promise<string>;
}

/** In the order in which the files of one name are read. Each library loads only when needed. */
const ROWS = {
  properties: {
    extensions: ['properties'],
    mayBeLatin1: true,
    read: async (reading) => (await import('./properties.js')).readProperties(reading),
    write: async (entries, annotate) =>
      (await import('./properties.js')).writeProperties(entries, annotate),
  },
  yaml: {
    extensions: ['yaml', 'yml'],
    read: async (reading) => (await import('./yaml.js')).readYaml(reading),
    write: async (entries, annotate) => (await import('./yaml.js')).writeYaml(entries, annotate),
  },
  toml: {
    extensions: ['toml', 'tml'],
    read: async (reading) => (await import('./toml.js')).readToml(reading),
    write: async (entries, annotate) => (await import('./toml.js')).writeToml(entries, annotate),
  },
  json: {
    extensions: ['json'],
    read: async (reading) => (await import('./json.js')).readJson(reading),
    write: async (entries) => (await import('./json.js')).writeJson(entries),
  },
  env: {
    extensions: [],
    fileName: /(^|\.)env$|^\.env\./,
    read: async (reading) => (await import('./env.js')).readEnv(reading),
    write: async (entries, annotate) => (await import('./env.js')).writeEnv(entries, annotate),
  },
} satisfies Record<string, FormatRow>;

export type Format = keyof typeof ROWS;

export const FORMATS: Readonly<Record<Format, FormatRow>> = ROWS;
export const FORMAT_NAMES = Object.keys(FORMATS) as Format[];
export const EXTENSIONS: ReadonlyMap<string, Format> = new Map(
  FORMAT_NAMES.flatMap((format) => FORMATS[format].extensions.map((each) => [each, format])),
);

export function extensionOf(file: string): string {
  return path.extname(file).slice(1).toLowerCase();
}

export function formatOf(file: string): Format | undefined {
  const matchesName = (format: Format): boolean =>
    !!FORMATS[format].fileName?.test(path.basename(file));
  return EXTENSIONS.get(extensionOf(file)) ?? FORMAT_NAMES.find(matchesName);
}

/** The format with this name or extension. */
export function formatNamed(name: string): Format | undefined {
  return EXTENSIONS.get(name) ?? FORMAT_NAMES.find((format) => format === name);
}

export function mayBeLatin1(name: string | undefined): boolean {
  const format = formatNamed(name ?? '');
  return format !== undefined && !!FORMATS[format].mayBeLatin1;
}

export function writeAs(
  format: Format,
  entries: readonly Entry[],
  annotate: Annotate = () => undefined,
): Promise<string> {
  return FORMATS[format].write(entries, annotate);
}
