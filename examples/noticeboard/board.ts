import { EventEmitter, once } from 'node:events';

export interface Notice {
  readonly id: number;
  readonly text: string;
  readonly file: { readonly name: string; readonly size: number; readonly key: string } | undefined;
}

export class Board {
  readonly notices: Notice[] = [];
  readonly #changes = new EventEmitter().setMaxListeners(0);

  add(text: string, file: Notice['file']): void {
    this.notices.push({ id: this.notices.length + 1, text, file });
    this.#changes.emit('added');
  }

  /** The notices after the one numbered `seen`, and then each new one. */
  async *follow(seen: number, signal: AbortSignal): AsyncGenerator<Notice> {
    for (let next = seen; ; next++) {
      let notice: Notice | undefined;
      while (!(notice = this.notices[next])) await once(this.#changes, 'added', { signal });
      yield notice;
    }
  }
}
