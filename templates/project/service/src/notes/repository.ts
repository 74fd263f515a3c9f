import type { NewNote, Note } from '../gen/types.js';

export interface NoteRepository {
  /** Stores the note under an id that is greater than all before. */
  add(note: NewNote): Promise<Note>;
  find(id: number): Promise<Note | undefined>;
  /** Up to `limit` notes whose id is greater than `after`, in order. */
  list(after: number, limit: number): Promise<Note[]>;
}
