import fs from 'node:fs';
import path from 'node:path';
import { fileMessages } from '../../../base/diagnostics/catalogue/files.js';
import type { Diagnostic } from '../../../base/diagnostics/diagnostic.js';
import { displayPath, errorCode, failureReason } from '../../../base/file-system.js';
import { readDocuments, type Readers } from '../formats/documents.js';
import { EXTENSIONS } from '../formats/table.js';
import type { Document } from '../model/document.js';
import type { Layer } from '../model/origin.js';
import {
  activeDocuments,
  orDefaultProfile,
  withCondition,
  type ConditionalDocument,
} from '../values/profiles.js';

/** A file that counts always, or only under `profile`. */
export interface ConfigFile {
  readonly path: string;
  readonly layer: Layer;
  readonly profile?: string | undefined;
}

/** The files of one folder, or one added file. A group's profiles override only its own base. */
export type FileGroup = readonly ConfigFile[];

/** Finds configuration files, and reads each at most once. */
export class FileSource {
  /** Every profile that a file's name or a document's condition has mentioned. */
  readonly knownProfiles = new Set<string>();
  readonly #readers: Readers;
  readonly #diagnostics: Diagnostic[];
  readonly #documents = new Map<ConfigFile, ConditionalDocument[]>();

  constructor(readers: Readers, diagnostics: Diagnostic[]) {
    this.#readers = readers;
    this.#diagnostics = diagnostics;
  }

  /** The names in a folder, or `undefined` if it is missing. */
  list(folder: string, mustExist = false): string[] | undefined {
    try {
      return fs.readdirSync(folder);
    } catch (error) {
      if (!mustExist && errorCode(error) === 'ENOENT') return undefined;
      this.#diagnostics.push(
        fileMessages.unreadable({ path: displayPath(folder), reason: failureReason(error) }),
      );
      return [];
    }
  }

  /** `NAME.EXT` and `NAME-PROFILE.EXT`, for the first of `names` that the folder has. */
  folder(folder: string, names: readonly string[], layer: Layer, mustExist = false): FileGroup {
    const entries = this.list(folder, mustExist)?.sort() ?? [];
    const extensions = new Set([...EXTENSIONS.keys(), ...Object.keys(this.#readers)]);
    const groups = names.map((name) =>
      [...extensions].flatMap((extension) =>
        entries.flatMap((entry): ConfigFile[] => {
          const stem = entry.endsWith(`.${extension}`) ? entry.slice(0, -extension.length - 1) : '';
          const profile = stem.startsWith(`${name}-`) ? stem.slice(name.length + 1) : undefined;
          return stem === name || profile
            ? [{ path: path.join(folder, entry), layer, profile }]
            : [];
        }),
      ),
    );
    const group = groups.find((files) => files.length > 0) ?? [];
    for (const { profile } of group) {
      if (profile) this.knownProfiles.add(profile);
    }
    return group;
  }

  /** The documents that count under `profiles`, lowest first. Without them, those that always do. */
  async documents(groups: readonly FileGroup[], profiles?: readonly string[]): Promise<Document[]> {
    const active = profiles ? orDefaultProfile(profiles) : [];
    const files = groups.flatMap((group) =>
      [undefined, ...active].flatMap((profile) => group.filter((file) => file.profile === profile)),
    );
    const documents: ConditionalDocument[][] = [];
    for (const file of files) documents.push(await this.#read(file));
    return activeDocuments(documents.flat(), profiles);
  }

  async #read(file: ConfigFile): Promise<ConditionalDocument[]> {
    const known = this.#documents.get(file);
    if (known) return known;
    const read = await readDocuments(file.path, file.layer, this.#readers, this.#diagnostics);
    const documents = read.map((document) =>
      withCondition(document, !!file.profile, this.#diagnostics),
    );
    for (const name of documents.flatMap(({ condition }) => condition?.names ?? []))
      this.knownProfiles.add(name);
    this.#documents.set(file, documents);
    return documents;
  }
}
