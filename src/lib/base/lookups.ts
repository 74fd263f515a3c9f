// Records what a piece of work asks of the file system, so that a cache can ask the same again.
// A file that was looked for and not found counts as much as one that was read.
import { createHash, randomUUID } from 'node:crypto';
import fs from 'node:fs';

export function digestOf(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('base64url');
}

const QUESTIONS = {
  content(file: string) {
    const stats = fs.statSync(file);
    // A pipe or a device may never end, and never counts as unchanged.
    return stats.isFile() || stats.isDirectory() ? digestOf(fs.readFileSync(file)) : randomUUID();
  },
  realPath: (file: string) => fs.realpathSync.native(file),
  kind(file: string) {
    const stats = fs.statSync(file, { throwIfNoEntry: false });
    if (!stats) return 'missing';
    return stats.isDirectory() ? 'folder' : 'file';
  },
  entries(folder: string) {
    const entries = fs.readdirSync(folder, { withFileTypes: true });
    const names = entries.map((entry) => entry.name + (entry.isDirectory() ? '/' : ''));
    return digestOf(names.sort().join('\0'));
  },
};

export type Question = keyof typeof QUESTIONS;
export type Lookup = readonly [question: Question, file: string, answer: string];

function answerTo(question: Question, file: string): string {
  try {
    return QUESTIONS[question](file);
  } catch (error) {
    return `error ${(error as NodeJS.ErrnoException).code}`;
  }
}

let recording: Map<string, Lookup> | undefined;

/** Call it just before the file system is asked. It does nothing outside `recordLookups`. */
export function noteLookup(question: Question, file: string): void {
  const id = `${question} ${file}`;
  if (recording && !recording.has(id)) {
    recording.set(id, [question, file, answerTo(question, file)]);
  }
}

/** Only one may run at a time. */
export async function recordLookups<Result>(
  work: () => Promise<Result>,
): Promise<{ result: Result; lookups: Lookup[] }> {
  const lookups = (recording = new Map<string, Lookup>());
  try {
    return { result: await work(), lookups: [...lookups.values()] };
  } finally {
    recording = undefined;
  }
}

export function areUnchanged(lookups: readonly Lookup[]): boolean {
  return lookups.every(([question, file, answer]) => answerTo(question, file) === answer);
}
