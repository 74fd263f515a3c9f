import { gzipSync } from 'node:zlib';
import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { formData, serve } from '../../../../../support/web.js';
import { wire } from '../../../../../support/wire-service.js';

const SCHEMAS = {
  zod: z.object({
    li: z.array(z.number()),
    remember: z.boolean(),
    age: z.int().optional(),
    size: z.enum(['s', 'm']).default('m'),
    note: z.string().optional(),
  }),
  valibot: v.object({
    li: v.array(v.number()),
    remember: v.boolean(),
    age: v.optional(v.number()),
    size: v.optional(v.picklist(['s', 'm']), 'm'),
    note: v.optional(v.string()),
  }),
};

describe.each(Object.entries(SCHEMAS))('%s', async (_, schema) => {
  const { get, send } = await serve((router) => {
    router.get('/', { query: schema }, (ctx) => ctx.input.query);
    router.post('/', { body: schema }, (ctx) => ctx.input.body);
  });

  test('takes what browsers and axios send', async () => {
    const text = 'li[]=1&li[]=2&remember=on&age=&size=&note=';
    const parts = formData({ 'li[]': ['1', '2'], remember: 'on', age: '', size: '', note: '' });
    const expected = { li: [1, 2], remember: true, size: 'm', note: '' };
    expect((await get(`/?${text}`)).json).toEqual(expected);
    expect((await send('POST', '/', new URLSearchParams(text))).json).toEqual(expected);
    expect((await send('POST', '/', parts)).json).toEqual(expected);
  });

  test('refuses a blank that is required, in a list or in JSON', async () => {
    const pointers = ({ json }) => json.errors.map(({ pointer }) => pointer);
    expect(pointers(await get('/?li[]=&remember='))).toEqual(['/li/0', '/remember']);
    const json = '{"li":[],"remember":true,"age":""}';
    expect(pointers(await send('POST', '/', json))).toEqual(['/age']);
  });
});

const { get, send } = await serve((router) => {
  router.get('/search', { query: wire.types.Search.schema() }, (ctx) => ctx.input.query);
  router.get('/all', (ctx) => ctx.query.getAll('li'));
  router.post('/', (ctx) => ctx.body()).post('/bytes', (ctx) => ctx.bytes());
});

test('a generated schema takes a blank as absent', async () => {
  const { json } = await get('/search?on=&limit=&ratio=&colour=');
  expect(json).toEqual((await get('/search')).json);
});

test('getAll finds a list whose name ends in brackets', async () => {
  expect((await get('/all?li[]=1&li[]=2')).json).toEqual(['1', '2']);
});

test.each([
  ['application/x-www-form-urlencoded; charset=ISO-8859-1', 'a=%E9%80'],
  ['text/xml; charset=windows-1252', '<r><a>\xe9\x80</a></r>'],
  ['text/xml', '<?xml version="1.0" encoding="ISO-8859-1"?><r><a>\xe9\x80</a></r>'],
])('%s is read in its charset, compressed or not', async (type, text) => {
  const bytes = Buffer.from(text, 'latin1');
  const zipped = { 'content-type': type, 'content-encoding': 'gzip' };
  expect((await send('POST', '/', bytes, { 'content-type': type })).json).toEqual({ a: 'é€' });
  expect((await send('POST', '/', gzipSync(bytes), zipped)).json).toEqual({ a: 'é€' });
  expect((await send('POST', '/bytes', gzipSync(bytes), zipped)).bytes).toEqual(bytes);
});
