import path from 'node:path';
import { confMessages } from '../../../base/diagnostics/catalogue/conf.js';
import { diagnosticsOf } from '../../../base/diagnostics/diagnostic.js';
import type { Diagnostic } from '../../../base/diagnostics/types.js';
import type { Assignment, Document } from '../model/document.js';
import { startsWithPath, toPath } from '../model/keys.js';
import { splitByCommas } from '../model/lists.js';
import { describeOwner, type Origin } from '../model/origin.js';
import { isAboutUnsetKey } from '../remote/layer.js';
import { maskPasswords } from '../secrets/embedded.js';
import { locateOrigin } from '../secrets/locations.js';
import { MASK } from '../secrets/names.js';
import { GO_SPRING_IMPORT, IMPORT_KEYS } from '../values/conditions.js';
import type { Resolved, Resolver } from '../values/resolver.js';
import { filesInTree } from './config-tree.js';
import type { ConfigFile, FileGroup } from './file-groups.js';
import { locateImport, type ImportContext, type Located } from './import-location.js';
import type { LoadOptions } from './options.js';

/** What is set at or below an import key. */
export interface Import {
  readonly key: string;
  readonly assignment: Assignment;
}

export function importsIn(document: Document): Import[] {
  return IMPORT_KEYS.flatMap((key) => {
    const own = toPath(key);
    return document
      .filter(({ path }) => startsWithPath(path, own))
      .map((assignment) => ({ key, assignment }));
  });
}

/** Turns imports into files, and says what is wrong with them. */
export class Importer {
  readonly #options: LoadOptions;
  readonly #names: readonly string[];
  readonly #diagnostics: Diagnostic[];
  readonly #searches: (() => Located)[] = [];

  constructor(options: LoadOptions, names: readonly string[], diagnostics: Diagnostic[]) {
    this.#options = options;
    this.#names = names;
    this.#diagnostics = diagnostics;
  }

  /** A group for each location, lowest first. Locations that a `;` joins are one group. */
  groups(
    { key, assignment }: Import,
    importer: ConfigFile | undefined,
    resolver: () => Resolver,
  ): FileGroup[] {
    const { origin: importedBy, path: keyPath } = assignment;
    const name = keyPath.slice(toPath(key).length).find((segment) => typeof segment === 'string');
    if (name !== undefined) this.#reportMap(name, importedBy);
    if (name !== undefined || assignment.kind !== 'value') return [];

    const layer = importer?.layer ?? 'local file';
    const context = this.#context(key, importer);
    const { text, masked } = this.#expand({ key, assignment }, resolver);
    const split = (list: string): string[] =>
      typeof keyPath.at(-1) === 'number' ? [list] : splitByCommas(list);

    return split(text).map((group, index) =>
      group.split(';').flatMap((each) => {
        const location = each.trim();
        // The text between the commas of a secret would show, and so would a path made from it.
        const shown = masked === text ? location : (split(masked)[index] ?? MASK);
        const search = (): Located => locateImport(location, context);
        this.#searches.push(search);
        const located = search();
        this.#report(located, shown, shown === location, importedBy);
        return located.files.map((file) => ({ ...file, layer, importedBy }));
      }),
    );
  }

  /** The files that the same imports would give now. */
  inputFiles(): string[] {
    const found = this.#searches.flatMap((search) => search().files);
    return found.flatMap((file) => {
      try {
        return file.isTree ? [file.path, ...filesInTree(file.path)] : file.path;
      } catch (error) {
        diagnosticsOf(error);
        return [];
      }
    });
  }

  #context(key: string, importer: ConfigFile | undefined): ImportContext {
    const cwd = path.resolve(this.#options.cwd ?? '');
    const beside = importer && !importer.isTree ? path.dirname(importer.path) : cwd;
    // Go-Spring starts at the working folder.
    const bases = key === GO_SPRING_IMPORT ? [cwd, beside] : [beside];
    return { cwd, bases, names: this.#names, readers: this.#options.readers ?? {} };
  }

  /** An optional location whose placeholder is not set is left out, and the others still count. */
  #expand(
    { key, assignment }: Import,
    resolver: () => Resolver,
  ): Pick<Resolved, 'text' | 'masked'> {
    const { text, origin, isLiteral } = assignment;
    if (isLiteral || !text.includes('${')) return { text, masked: maskPasswords(text) };
    const values = resolver();
    const parts = splitOutsidePlaceholders(text).flatMap((part) => {
      try {
        return values.expand(part, key, origin);
      } catch (error) {
        const mistakes = diagnosticsOf(error);
        const isExcused =
          part.trimStart().startsWith('optional:') || !!this.#options.skipsMissingImports;
        const excuse = (mistake: Diagnostic): Diagnostic =>
          isExcused && isAboutUnsetKey(mistake) ? { ...mistake, severity: 'warning' } : mistake;
        this.#diagnostics.push(...mistakes.map(excuse));
        return [];
      }
    });
    return {
      text: parts.map((part) => part.text).join(),
      masked: parts.map((part) => part.masked).join(),
    };
  }

  /** YAML reads `- configtree: secrets/` and `- configserver:` as maps. */
  #reportMap(name: string, origin: Origin): void {
    const problem = {
      reason: 'it is a map, not a location',
      hint: 'put the location in quotes, with no space after a colon',
    };
    const located = { isOptional: name.startsWith('optional'), files: [], problem };
    this.#report(located, `${maskPasswords(name)}:`, true, origin);
  }

  #report(
    { isOptional, problem }: Located,
    location: string,
    showsPath: boolean,
    origin: Origin,
  ): void {
    if (!problem || (problem.isMissing && (isOptional || this.#options.skipsMissingImports))) {
      return;
    }
    const at = locateOrigin(origin);
    const reason = problem.isMissing && !showsPath ? 'it does not exist' : problem.reason;
    const message = isOptional ? confMessages.importSkipped : confMessages.badImport;
    this.#diagnostics.push(
      message({ location: describeOwner(location, origin), reason, hint: problem.hint, at }),
    );
  }
}

function splitOutsidePlaceholders(text: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const character of text) {
    if (character === '{') depth++;
    if (character === '}') depth--;
    if (character === ',' && depth === 0) parts.push('');
    else parts[parts.length - 1] += character;
  }
  return parts;
}
