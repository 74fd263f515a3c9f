import type { Centre } from './centre.js';
import type { Readers } from './formats/index.js';

/** Cuts one value into the elements of a list. */
export type Splitter = (text: string) => readonly string[];
export type Splitters = Readonly<Record<string, Splitter>>;

export interface ConfigOptions {
  /** Where `conf/` and `.env` are. By default the current folder. */
  readonly cwd?: string | undefined;
  /** By default `process.env`. */
  readonly env?: Readonly<Record<string, string | undefined>> | undefined;
  /** By default the process's own arguments. */
  readonly argv?: readonly string[] | undefined;
  /** The lowest layer. Keys may be dotted, nested, or both. */
  readonly defaults?: object | undefined;
  /** More folders to read as `conf/` is read. A missing one is skipped. */
  readonly dirs?: readonly string[] | undefined;
  /** More files, over those. A missing one is skipped. */
  readonly files?: readonly string[] | undefined;
  /** Remote properties, over those of the sources in boot configuration. Shaped like `defaults`. */
  readonly remote?: object | undefined;
  /** More kinds of configuration centre, by the scheme of their URLs. */
  readonly centres?: Readonly<Record<string, Centre>> | undefined;
  /** Loads the boot configuration instead: `boot.EXT`, and no remote layer. */
  readonly boot?: boolean | undefined;
  /** Parsers for more file extensions, by the extension without its dot. */
  readonly readers?: Readers | undefined;
  /** What `>>name` can pick. */
  readonly splitters?: Splitters | undefined;
}
