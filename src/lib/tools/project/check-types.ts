import { execa } from 'execa';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { projectMessages } from '../../base/diagnostics/catalogue/project.js';
import {
  diagnosticsOf,
  type Diagnostic,
  type Location,
} from '../../base/diagnostics/diagnostic.js';
import { displayPath } from '../../base/file-system.js';
import { readText } from '../../base/read-text.js';
import { tsconfigFor } from '../ts-program/tsconfig.js';
import type { ProjectFile } from './project-file.js';

/** A line of `tsc --pretty false`, with the indented lines that explain it. */
const MESSAGE = /^(?:(.+)\((\d+),(\d+)\): )?error (TS\d+: .*(?:\n .*)*)/gm;

/** Runs the project's own `tsc`, in another process, on the tsconfig that covers the app. */
export async function checkTypes({ root, app }: ProjectFile): Promise<readonly Diagnostic[]> {
  const tsc = findTsc(root);
  if (!tsc) return cannotCheck('typescript is not installed', 'add it to devDependencies');
  let tsconfig: string | undefined;
  try {
    tsconfig = tsconfigFor(app, undefined);
  } catch (error) {
    return diagnosticsOf(error);
  }
  if (!tsconfig) return cannotCheck('there is no tsconfig.json', 'run npx tsc --init');

  const { stdout, stderr, failed, exitCode, signal } = await runTsc(tsc, tsconfig, root);
  const errors = parseErrors(stdout, root);
  if (errors.length > 0) return errors;
  if (failed) {
    return cannotCheck(`tsc ended with ${signal ?? `exit code ${exitCode}`}\n${stderr}`.trim());
  }
  if (!/\.[cm]?tsx?$/.test(app) || isListed(app, stdout, root)) return [];
  return cannotCheck(`${displayPath(tsconfig)} does not include ${displayPath(app)}`);
}

function cannotCheck(reason: string, hint?: string): Diagnostic[] {
  return [projectMessages.noTypeCheck({ reason, hint })];
}

function findTsc(root: string): string | undefined {
  const require = createRequire(path.join(root, 'package.json'));
  try {
    const manifest = require.resolve('typescript/package.json');
    const { bin } = require(manifest) as { bin: { tsc: string } };
    return path.join(path.dirname(manifest), bin.tsc);
  } catch {
    return undefined;
  }
}

interface Outcome {
  readonly stdout: string;
  readonly stderr: string;
  readonly failed: boolean;
  readonly exitCode?: number | undefined;
  readonly signal?: string | undefined;
}

async function runTsc(tsc: string, tsconfig: string, cwd: string): Promise<Outcome> {
  // An incremental project writes this file even with --noEmit, and a check must write nothing.
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'gs-types-'));
  const state = ['--incremental', '--tsBuildInfoFile', path.join(scratch, 'state.tsbuildinfo')];
  const flags = ['--project', tsconfig, '--noEmit', '--pretty', 'false', '--listFiles', ...state];
  try {
    return await execa(process.execPath, [tsc, ...flags], { cwd, reject: false, stdin: 'ignore' });
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

/** A tsconfig that leaves the app out would pass whatever is wrong with it. */
function isListed(file: string, output: string, root: string): boolean {
  const names = fs.existsSync(file) ? [file, fs.realpathSync(file)] : [];
  const listed = output.split(/\r?\n/).map((line) => path.resolve(root, line));
  return names.length === 0 || names.some((name) => listed.includes(name));
}

function parseErrors(output: string, root: string): Diagnostic[] {
  return [...output.replaceAll('\r\n', '\n').matchAll(MESSAGE)].map(
    ([, file, line, column, reason = '']) => {
      const at = file && locate(path.resolve(root, file), Number(line), Number(column));
      return projectMessages.typeError({ reason, at: at || undefined });
    },
  );
}

function locate(file: string, line: number, column: number): Location {
  const lineText = readText(file).text.split('\n')[line - 1] ?? '';
  const length = /^[\w$]*/.exec(lineText.slice(column - 1))?.[0].length ?? 0;
  return { path: displayPath(file), line, column, length, lineText };
}
