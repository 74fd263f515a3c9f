import { startTest } from 'gs-toolchain/testing';
import { expect, test } from 'vitest';
import app from '../src/app.js';
import { Notes } from '../src/notes/storage.js';

const url = process.env.TEST_DATABASE_URL;

test.skipIf(!url)('PostgreSQL keeps notes from one start to the next', async () => {
  await using first = await startTest(app, { properties: { 'db.url': url } });
  const note = await first.get(Notes).add({ title: "it's kept", body: 'für immer' });
  await first.stop();

  await using second = await startTest(app, { properties: { 'db.url': url } });
  const notes = second.get(Notes);
  expect(await notes.find(note.id)).toEqual(note);
  expect(await notes.list(note.id - 1, 1)).toEqual([note]);
  const { id } = note;
  await notes.update({ id, due: '2030-01-31' });
  expect(await notes.update({ id, title: 'new' })).toEqual({
    ...note,
    title: 'new',
    due: '2030-01-31',
  });
  expect(await notes.update({ id, due: null })).toEqual({ ...note, title: 'new' });
  expect(await notes.find(Number.MAX_SAFE_INTEGER)).toBeUndefined();
});
