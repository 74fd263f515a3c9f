import { EventEmitter, on } from 'node:events';
import type { Context, NotesServer } from '../gen/server.js';
import { NoteNotFound } from '../gen/types.js';
import type {
  Note,
  NoteChange,
  NoteCursor,
  NoteDraft,
  NoteId,
  NotePage,
  NoteQuery,
} from '../gen/types.js';
import type { NoteRepository } from './repository.js';

/** Each request has passed the IDL's types and rules before it arrives here. */
export class NoteService implements NotesServer {
  readonly #repository: NoteRepository;
  readonly #maxPageSize: number;
  readonly #events = new EventEmitter().setMaxListeners(0);

  constructor(repository: NoteRepository, maxPageSize: number) {
    this.#repository = repository;
    this.#maxPageSize = maxPageSize;
  }

  async create(request: NoteDraft): Promise<Note> {
    const note = await this.#repository.add(request);
    this.#events.emit('created');
    return note;
  }

  async get({ id }: NoteId): Promise<Note> {
    const note = await this.#repository.find(id);
    if (!note) throw new NoteNotFound({ id });
    return note;
  }

  async update(change: NoteChange): Promise<Note> {
    const note = await this.#repository.update(change);
    if (!note) throw new NoteNotFound({ id: change.id });
    return note;
  }

  async list({ after, limit }: NoteQuery): Promise<NotePage> {
    const size = Math.min(limit, this.#maxPageSize);
    // Fetch one extra note, to find out whether there is another page.
    const found = await this.#repository.list(after, size + 1);
    const notes = found.slice(0, size);
    return { notes, next: found.length > size ? notes.at(-1)?.id : undefined };
  }

  /** A note that another instance creates is sent only when this instance next creates one. */
  async *watch({ after }: NoteCursor, { signal }: Context): AsyncIterable<Note> {
    // Listen before reading, so that a note created in between is not missed.
    const created = on(this.#events, 'created', { signal });
    try {
      while (!signal.aborted) {
        const notes = await this.#repository.list(after, this.#maxPageSize);
        yield* notes;
        after = notes.at(-1)?.id ?? after;
        if (notes.length < this.#maxPageSize) await created.next();
      }
    } finally {
      await created.return?.();
    }
  }
}
