import {
  HealthCheck,
  logger,
  onMissingProperty,
  onProperty,
  token,
  type Registry,
} from 'gs-toolchain';
import { t, value } from 'gs-toolchain/conf';
import { MemoryNoteRepository } from './memory-repository.js';
import { PostgresNoteRepository } from './postgres-repository.js';
import type { NoteRepository } from './repository.js';

export const Notes = token<NoteRepository>('NoteRepository');

const Database = t.struct({
  url: t.url(),
  password: t.string().secret().optional(),
  pool: t
    .int()
    .check((size) => size > 0, 'must be positive')
    .default(5),
});

export function storage(app: Registry): void {
  app.provide(MemoryNoteRepository).as(Notes).when(onMissingProperty('db.url'));
  app
    .provide(PostgresNoteRepository, [value('db', Database), logger('db')])
    .name('postgres')
    .as(Notes, HealthCheck)
    .when(onProperty('db.url'))
    .init('migrate')
    .destroy('close');
}
