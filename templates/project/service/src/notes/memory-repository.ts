import type { NewNote, Note } from '../gen/types.js';
import type { NoteRepository } from './repository.js';

export class MemoryNoteRepository implements NoteRepository {
  readonly #notes: Note[] = [];

  add(note: NewNote): Promise<Note> {
    const stored = { id: this.#notes.length + 1, ...note };
    this.#notes.push(stored);
    return Promise.resolve(stored);
  }

  find(id: number): Promise<Note | undefined> {
    return Promise.resolve(this.#notes[id - 1]);
  }

  list(after: number, limit: number): Promise<Note[]> {
    return Promise.resolve(this.#notes.slice(after, after + limit));
  }
}
