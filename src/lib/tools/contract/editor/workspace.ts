import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { globSync } from 'tinyglobby';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { diagnosticsOf, type Diagnostic } from '../../../base/diagnostics/diagnostic.js';
import { displayPath } from '../../../base/file-system.js';
import { readText } from '../../../base/read-text.js';
import { isProjectFile } from '../../idl/file-names.js';
import { filesOfProject, inputsHolding, keyOf } from './layout.js';
import { Project } from './project.js';
import { Source } from './source.js';

interface Loaded {
  readonly source: Source;
  /** Why it could not be read. Its text is then empty. */
  readonly problems: readonly Diagnostic[];
  /** It differs once the file on the disk has changed. */
  readonly stamp?: string;
}

/**
 * The files as the user sees them: the editor's buffers over the disk. It looks at the disk for
 * each request, so it is also right in an editor that reports no changes to files.
 */
export class Workspace {
  readonly folders = new Set<string>();
  /** By path. A buffer that is in no project, such as an untitled one, goes by its URI. */
  readonly #buffers = new Map<string, Loaded>();
  readonly #onDisk = new Map<string, Loaded>();
  readonly #projects = new Map<string, Project>();

  update(document: TextDocument): void {
    const { uri, version } = document;
    const text = document.getText();
    const file = projectFileAt(uri);
    const name = file === undefined ? uri : displayPath(file);
    const lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
    const source = new Source({ uri, path: name, text, lineEnd, version });
    this.#buffers.set(file ?? uri, { source, problems: [] });
  }

  close(uri: string): void {
    this.#buffers.delete(projectFileAt(uri) ?? uri);
  }

  source(uri: string): Source | undefined {
    const file = projectFileAt(uri);
    return (file === undefined ? this.#buffers.get(uri) : this.#load(file))?.source;
  }

  /** There are several where `gs.json` uses one folder in different projects. */
  projectsOf(uri: string): Project[] {
    return [...this.#filesByProject(uri)].map(([key, files]) => this.#project(key, files));
  }

  /** The projects that have an open file. The others are forgotten. */
  openProjects(): Project[] {
    const uris = [...this.#buffers.values()].map(({ source }) => source.uri);
    const open = new Map(uris.flatMap((uri) => [...this.#filesByProject(uri)]));
    for (const key of this.#projects.keys()) if (!open.has(key)) this.#projects.delete(key);
    return [...open].map(([key, files]) => this.#project(key, files));
  }

  /** Every IDL file in the workspace's folders, and those of the open projects. */
  idlSources(): Source[] {
    const options = { absolute: true, caseSensitiveMatch: false, ignore: ['**/node_modules'] };
    const files = [...this.folders].flatMap((cwd) => globSync('**/*.idl', { ...options, cwd }));
    const found = files.sort().map((file) => this.#load(path.resolve(file)).source);
    return [...new Set([...this.openProjects().flatMap((each) => each.idlSources), ...found])];
  }

  #filesByProject(uri: string): Map<string, string[]> {
    const file = projectFileAt(uri);
    if (file === undefined) return new Map(this.#buffers.has(uri) ? [[uri, [uri]]] : []);
    const unsaved = [...this.#buffers.keys()];
    const projects = inputsHolding(file).map(
      (inputs) => [keyOf(inputs), filesOfProject(inputs, unsaved)] as const,
    );
    return new Map(projects.filter(([, files]) => files.includes(file)));
  }

  #project(key: string, files: readonly string[]): Project {
    const loaded = files.map((file) => this.#load(file));
    const sources = loaded.map(({ source }) => source);
    const known = this.#projects.get(key);
    const isCurrent =
      known?.sources.length === sources.length &&
      known.sources.every((source, index) => source === sources[index]);
    if (isCurrent) return known;
    const problems = loaded.flatMap((each) => each.problems);
    const project = new Project(sources, problems, known);
    this.#projects.set(key, project);
    return project;
  }

  #load(file: string): Loaded {
    const buffer = this.#buffers.get(file);
    if (buffer) return buffer;
    const stamp = stampOf(file);
    const known = this.#onDisk.get(file);
    if (known?.stamp === stamp) return known;
    const loaded = { ...read(file), stamp };
    this.#onDisk.set(file, loaded);
    return loaded;
  }
}

export function pathAt(uri: string): string | undefined {
  try {
    return path.resolve(fileURLToPath(uri));
  } catch {
    // It has another scheme, such as `untitled:` or `git:`.
    return undefined;
  }
}

function projectFileAt(uri: string): string | undefined {
  const file = pathAt(uri);
  return file !== undefined && isProjectFile(file) ? file : undefined;
}

function stampOf(file: string): string {
  if (!fs.existsSync(file)) return 'missing';
  const { ino, size, ctimeMs, mtimeMs } = fs.statSync(file);
  return [ino, size, ctimeMs, mtimeMs].join();
}

function read(file: string): Loaded {
  const input = { uri: pathToFileURL(file).href, path: displayPath(file), text: '', lineEnd: '\n' };
  try {
    const { text } = readText(file);
    const lineEnd = fs.readFileSync(file).includes('\r') ? '\r\n' : '\n';
    return { source: new Source({ ...input, text, lineEnd }), problems: [] };
  } catch (error) {
    const location = { path: input.path, line: 1, column: 1, length: 0 };
    const problems = diagnosticsOf(error).map((problem) => ({ ...problem, location }));
    return { source: new Source(input), problems };
  }
}
