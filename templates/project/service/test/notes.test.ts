import { MockManager } from 'gs-toolchain/mock';
import { mockFor, startTest, type TestRun } from 'gs-toolchain/testing';
import { expect, test } from 'vitest';
import app from '../src/app.js';
import { createClient, type NotesClient } from '../src/gen/client.js';
import { NoteNotFound } from '../src/gen/types.js';
import { Notes } from '../src/notes/storage.js';
import { NoteRepositoryMockImpl } from './mocks.js';

const properties = {
  'notes.max-page-size': 2,
  'api.check-responses': true,
  'logger.app.level': 'silent',
};

function clientOf(run: TestRun): NotesClient['notes'] {
  return createClient({ baseUrl: '/', fetch: (path, init) => run.fetch(path, init) }).notes;
}

test('notes are created, read, and listed a page at a time', async () => {
  await using run = await startTest(app, { properties });
  const api = clientOf(run);
  for (const title of ['one', 'two', 'three']) await api.create({ title });

  expect(await api.get({ id: 2 })).toMatchObject({ id: 2, title: 'two', body: '' });
  expect(await api.list({})).toMatchObject({ notes: [{ id: 1 }, { id: 2 }], next: 2 });
  expect(await api.list({ after: 2 })).toEqual({
    notes: [{ id: 3, createdAt: expect.any(Date) as Date, title: 'three', body: '' }],
  });
});

test('a change keeps the fields that it leaves out, and null clears one', async () => {
  await using run = await startTest(app, { properties });
  const api = clientOf(run);
  const { id } = await api.create({ title: 'old', due: '2030-01-31' });

  expect(await api.update({ id, title: 'new' })).toMatchObject({ title: 'new', due: '2030-01-31' });
  expect(await api.update({ id, due: null })).not.toHaveProperty('due');
});

test('a watcher gets the existing notes, and then each new one', async () => {
  await using run = await startTest(app, { properties });
  const api = clientOf(run);
  await api.create({ title: 'old' });

  const titles = [];
  for await (const note of api.watch({})) {
    titles.push(note.title);
    if (titles.length === 2) break;
    await api.create({ title: 'new' });
  }
  expect(titles).toEqual(['old', 'new']);
});

test('a missing note is a 404, and a bad one never reaches the repository', async () => {
  const manager = new MockManager();
  const repository = new NoteRepositoryMockImpl(manager);
  repository.mockFind().withArgs(7).once().resolves(undefined);
  await using run = await startTest(app, { properties, mocks: [mockFor(Notes).with(repository)] });
  const api = clientOf(run);

  await expect(api.get({ id: 7 })).rejects.toBeInstanceOf(NoteNotFound);
  await expect(api.create({ title: '' })).rejects.toMatchObject({ status: 400 });
  manager.verify();
});
