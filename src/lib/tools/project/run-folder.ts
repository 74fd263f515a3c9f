import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { Precompiled } from '../ts-program/emit-decorated.js';

/**
 * A temporary folder through which `gs run` gives the app its precompiled files, and learns which
 * files the app imports. Files serve where messages would not: in any thread, and during a crash.
 */
export class RunFolder {
  #folder: string | undefined;
  /** The time of change that each imported file had when it was loaded, or last reported. */
  readonly #known = new Map<string, number | undefined>();

  /** Before each start. Returns the file of settings for the app, if it needs any. */
  prepare(precompiled: Precompiled, logsImports: boolean): string | undefined {
    if (!logsImports && Object.keys(precompiled).length === 0) return undefined;
    this.#folder ??= fs.mkdtempSync(path.join(os.tmpdir(), 'gs-run-'));
    const importLog = path.join(this.#folder, 'imports.log');
    const settings = path.join(this.#folder, 'settings.json');
    this.#known.clear();
    fs.writeFileSync(importLog, '');
    fs.writeFileSync(
      settings,
      JSON.stringify({ precompiled, importLog: logsImports && importLog }),
    );
    return settings;
  }

  /** The files that the app has imported and that have changed since. Each change is given once. */
  changedImports(): string[] {
    for (const [file, changedAt] of this.#imports()) {
      if (!this.#known.has(file)) this.#known.set(file, changedAt);
    }
    return [...this.#known].flatMap(([file, before]) => {
      const now = changeTimeOf(file);
      this.#known.set(file, now);
      return now === before ? [] : [file];
    });
  }

  remove(): void {
    if (this.#folder) fs.rmSync(this.#folder, { recursive: true, force: true });
  }

  #imports(): [file: string, changedAt: number][] {
    const log = this.#folder && path.join(this.#folder, 'imports.log');
    if (!log || !fs.existsSync(log)) return [];
    // The last piece is empty, or a line that is still being written.
    const lines = fs.readFileSync(log, 'utf8').split('\n').slice(0, -1);
    return lines.map((line) => JSON.parse(line) as [string, number]);
  }
}

function changeTimeOf(file: string): number | undefined {
  return fs.existsSync(file) ? fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs : undefined;
}
