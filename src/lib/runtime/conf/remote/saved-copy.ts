// The file that lets a service start while its centre is down. Every later release must read it.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { confMessages } from '../../../base/diagnostics/catalogue/conf.js';
import { DiagnosticError } from '../../../base/diagnostics/diagnostic.js';
import type { Diagnostic } from '../../../base/diagnostics/types.js';
import { displayPath, errorCode, failureReason } from '../../../base/file-system.js';
import { writeFiles } from '../../../base/write-files.js';
import type { RemoteContent } from './centre.js';
import { toContent } from './content.js';
import type { SourceSettings } from './settings.js';

const VERSION = 1;
const OWNER_ONLY = 0o600;
const GITIGNORE =
  '# Saved copies of remote configuration hold secrets.\n.gitignore\nsource-*.json\n';

export interface Saved {
  readonly savedAt: string;
  readonly content: RemoteContent;
  /** The last content that passed a service's checks. A command saves without them. */
  readonly checkedContent: RemoteContent | undefined;
}

/** One source's copy. It replaces the source as a whole, and is never merged with it. */
export class SavedCopy {
  readonly #file: string;
  readonly #source: string;

  constructor(folder: string, { address, name }: SourceSettings) {
    const hash = createHash('sha256').update(address.url).digest('hex').slice(0, 16);
    this.#file = path.join(folder, `source-${hash}.json`);
    this.#source = name;
  }

  /** The copy, or why there is none. */
  read(): Saved | string {
    const unusable = `its saved copy ${displayPath(this.#file)}`;
    let stored: Record<string, unknown>;
    try {
      stored = Object(JSON.parse(fs.readFileSync(this.#file, 'utf8'))) as typeof stored;
    } catch (error) {
      if (['ENOENT', 'ENOTDIR'].includes(errorCode(error) ?? '')) return 'it has no saved copy';
      // The parser's message quotes the text.
      if (error instanceof SyntaxError) return `${unusable} is damaged`;
      return `${unusable} cannot be read: ${failureReason(error)}`;
    }
    if (Number(stored.version) > VERSION) return `${unusable} is from a later release`;
    const content = toContent(stored.content);
    if (stored.version !== VERSION || !content) return `${unusable} is damaged`;
    const checkedContent = stored.checked === true ? content : toContent(stored.lastChecked);
    return { savedAt: String(stored.savedAt), content, checkedContent };
  }

  /** Gives a warning if it cannot. */
  write(content: RemoteContent, isChecked: boolean): Diagnostic | undefined {
    // An administrator's command would leave a file that the service cannot read.
    if (!isChecked && this.#isAnotherUsers()) return undefined;
    const found = this.read();
    const old = typeof found === 'string' ? undefined : found;
    const wasChecked = isDeepStrictEqual(old?.checkedContent, content);
    const checked = isChecked || wasChecked;
    const isSame = isDeepStrictEqual(old?.content, content);
    if (isSame && checked === wasChecked) return undefined;

    const stored = {
      version: VERSION,
      source: this.#source,
      savedAt: new Date().toISOString(),
      checked,
      content,
      lastChecked: checked ? undefined : old?.checkedContent,
    };
    try {
      this.#replace(`${JSON.stringify(stored, null, 2)}\n`);
      return undefined;
    } catch (error) {
      const reason =
        error instanceof DiagnosticError
          ? error.diagnostics.map(({ message }) => message).join()
          : `cannot write ${displayPath(this.#file)}: ${failureReason(error)}`;
      const hint = old && !isSame ? this.#discard() : undefined;
      return confMessages.copyNotSaved({ source: this.#source, reason, hint });
    }
  }

  #replace(text: string): void {
    const folder = path.dirname(this.#file);
    const files = [{ path: this.#file, content: text, mode: OWNER_ONLY }];
    const ignoreFile = path.join(folder, '.gitignore');
    if (!fs.existsSync(ignoreFile)) {
      files.push({ path: ignoreFile, content: GITIGNORE, mode: OWNER_ONLY });
    }
    fs.mkdirSync(path.dirname(folder), { recursive: true });
    const isNew = fs.mkdirSync(folder, { recursive: true, mode: 0o700 }) !== undefined;
    if (isNew) giveToParentsOwner(folder);
    writeFiles(files);
  }

  /** An outdated copy would bring deleted keys back. Says what became of it. */
  #discard(): string {
    try {
      fs.rmSync(this.#file);
      return 'the outdated copy is removed';
    } catch {
      return 'an outdated copy remains, and the app would use it if it starts while the source is down';
    }
  }

  #isAnotherUsers(): boolean {
    if (!process.getuid || !fs.existsSync(this.#file)) return false;
    return fs.statSync(this.#file).uid !== process.getuid();
  }
}

/** A folder that root has made with a command must not lock out the service that owns `conf`. */
function giveToParentsOwner(folder: string): void {
  if (process.getuid?.() !== 0) return;
  const { uid, gid } = fs.statSync(path.dirname(folder));
  try {
    fs.chownSync(folder, uid, gid);
  } catch {
    // Some mounts and containers do not allow it, and the copy is worth saving all the same.
  }
}
