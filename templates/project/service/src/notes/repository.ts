import type { Note, NoteChange, NoteDraft } from '../gen/types.js';

export interface NoteRepository {
  /** Stores the note under a new id, greater than every earlier one. */
  add(note: NoteDraft): Promise<Note>;
  find(id: number): Promise<Note | undefined>;
  /** Resolves with the changed note, if there is one with that id. */
  update(change: NoteChange): Promise<Note | undefined>;
  /** Up to `limit` notes whose id is greater than `after`, in order. */
  list(after: number, limit: number): Promise<Note[]>;
}
