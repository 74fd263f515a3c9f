import { token, type Registry } from 'gs-toolchain';
import { MemoryNoteRepository } from './memory-repository.js';
import type { NoteRepository } from './repository.js';

export const Notes = token<NoteRepository>('NoteRepository');

export function storage(app: Registry): void {
  app.provide(MemoryNoteRepository).as(Notes);
}
