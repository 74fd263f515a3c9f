import type { Note, NoteChange, NoteDraft } from '../gen/types.js';
import type { NoteRepository } from './repository.js';

export class MemoryNoteRepository implements NoteRepository {
  readonly #notes: Note[] = [];

  add(note: NoteDraft): Promise<Note> {
    const stored = { id: this.#notes.length + 1, createdAt: new Date(), ...note };
    this.#notes.push(stored);
    return Promise.resolve(stored);
  }

  find(id: number): Promise<Note | undefined> {
    return Promise.resolve(this.#notes[id - 1]);
  }

  update({ id, due, ...given }: NoteChange): Promise<Note | undefined> {
    const note = this.#notes[id - 1];
    if (!note) return Promise.resolve(undefined);
    Object.assign(note, given);
    if (due === null) delete note.due;
    else if (due !== undefined) note.due = due;
    return Promise.resolve(note);
  }

  list(after: number, limit: number): Promise<Note[]> {
    return Promise.resolve(this.#notes.slice(after, after + limit));
  }
}
