// One location of an import: `[optional:][file:|configtree:]PATH[[.EXT]]`.
import fs from 'node:fs';
import path from 'node:path';
import { displayPath, isFolder } from '../../../base/file-system.js';
import { formatNameOf, type Readers } from '../formats/documents.js';
import { formatOf } from '../formats/table.js';
import { SOURCES_KEY } from '../remote/layer.js';
import { isVolumeInternal } from './config-tree.js';
import { filesCalled, filesInFolder, listFolder, type ConfigFile } from './file-groups.js';

/** A single letter is a Windows drive. */
const LOCATION = /^(optional:)?(?:([a-z][a-z\d+*-]+):)?(.*?)(?:\[\.(\w+)\])?$/is;
const ENDS_AS_FOLDER = /[/\\]$/;
const WILDCARD = /^([^*]*[/\\]|)\*[/\\]([^*/\\]*)$/;

const KIND_HINTS = new Map([
  ['classpath', 'there is no class path: write the path relative to the importing file'],
  ...['configserver', 'etcd', 'http', 'https'].map(
    (kind) => [kind, `list a remote source under ${SOURCES_KEY} in conf/boot.yaml`] as const,
  ),
]);

export interface ImportContext {
  readonly cwd: string;
  /** Where a path without a prefix may start. The first that has it counts. */
  readonly bases: readonly string[];
  /** The names of the files that are read in an imported folder. */
  readonly names: readonly string[];
  readonly readers: Readers;
}

type Found = Omit<ConfigFile, 'layer' | 'importedBy'>;

export interface Located {
  readonly isOptional: boolean;
  readonly files: readonly Found[];
  /** `isMissing` is the one problem that `optional:` is meant for. */
  readonly problem?: {
    readonly reason: string;
    readonly hint?: string | undefined;
    readonly isMissing?: boolean;
  };
}

/** The files that a location stands for now, with those of every profile. */
export function locateImport(location: string, context: ImportContext): Located {
  const [, optional, kind, written = '', format] = LOCATION.exec(location) ?? [];
  const isOptional = optional !== undefined;
  const failed = (problem: NonNullable<Located['problem']>): Located => ({
    isOptional,
    files: [],
    problem,
  });
  if (kind !== undefined && kind !== 'file' && kind !== 'configtree') {
    const hint = KIND_HINTS.get(kind) ?? "an import is a file, a folder or a 'configtree:'";
    return failed({ reason: `imports of the kind '${kind}:' are not supported`, hint });
  }
  if (written === '') return { isOptional, files: [] };

  const isTree = kind === 'configtree';
  const isFolderWanted = isTree || ENDS_AS_FOLDER.test(written);
  if (written.includes('*') && !WILDCARD.test(written)) {
    return failed({ reason: "a '*' can only stand for the last folder, as in 'config/*/'" });
  }
  // `file:///C:/x` names a drive.
  const target = kind === 'file' ? written.replace(/^\/\/(\/(?=[a-z]:)|(?=\/))/i, '') : written;
  const bases = kind === undefined ? context.bases : [context.cwd];
  const [paths] = bases.map((base) => existing(base, target)).filter((each) => each.length > 0);
  if (!paths) {
    const isBesideCwd = kind === undefined && existing(context.cwd, target).length > 0;
    const hint = isBesideCwd
      ? "this path is relative to the importing file; put 'file:' before it to make it relative to the working folder"
      : "to continue without it, put 'optional:' before it";
    const reason = `${displayPath(path.resolve(bases[0] ?? '', target))} does not exist`;
    // A profile's file counts even without its base file.
    const files = isFolderWanted ? [] : withProfiles(path.resolve(bases[0] ?? '', target), format);
    return { isOptional, files, problem: { reason, hint, isMissing: true } };
  }

  const misfit = paths.find((each) => isFolder(each) !== isFolderWanted);
  if (misfit) {
    return failed(
      isFolderWanted
        ? { reason: 'it is not a folder' }
        : { reason: 'it is a folder', hint: "end it with '/', or put 'configtree:' before it" },
    );
  }
  if (isTree) return { isOptional, files: paths.map((each) => ({ path: each, isTree })) };
  if (isFolderWanted) {
    const files = paths.flatMap((folder) =>
      filesInFolder(folder, listFolder(folder, []) ?? [], context.names, context.readers),
    );
    return { isOptional, files };
  }
  if (!format && !formatNameOf(target, context.readers)) {
    return failed({
      reason: 'its extension is not a known format',
      hint: "add one in brackets, as in 'settings[.yaml]'",
    });
  }
  return { isOptional, files: paths.flatMap((file) => withProfiles(file, format)) };
}

/** The path if it exists, or with a `*` those that do, in the order of their folders' names. */
function existing(base: string, target: string): string[] {
  const [, parent, name = ''] = WILDCARD.exec(target) ?? [];
  if (parent === undefined) {
    return [path.resolve(base, target)].filter((each) => fs.existsSync(each));
  }
  const folder = path.resolve(base, parent);
  return (listFolder(folder, []) ?? [])
    .filter((entry) => !isVolumeInternal(entry) && isFolder(path.join(folder, entry)))
    .map((entry) => path.join(folder, entry, name))
    .filter((each) => fs.existsSync(each));
}

function withProfiles(file: string, format: string | undefined): Found[] {
  const { dir, name, ext, base } = path.parse(file);
  const [stem, ending] = format ? [base, ''] : [name, ext];
  const variants = filesCalled(dir, listFolder(dir, []) ?? [], stem, ending).filter(
    ({ profile }) => profile,
  );
  const own = fs.existsSync(file) ? [{ path: file }] : [];
  // The name of `.env-prod` says nothing of its format.
  return [...own, ...variants].map((each) => ({
    ...each,
    format: format ?? (ext ? undefined : formatOf(file)),
  }));
}
