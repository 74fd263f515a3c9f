import * as v from 'valibot';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { serve } from '../../../../../support/web.js';

const XML = { 'content-type': 'application/xml' };
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

async function routeWith(body) {
  const { send } = await serve((router) => router.post('/', { body }, (ctx) => ctx.input.body));
  return (value, headers?) =>
    send('POST', '/', typeof value === 'string' ? value : JSON.stringify(value), headers);
}

const ORDERS = {
  zod: z.object({ id: z.object({}), lines: z.array(z.object({ n: z.number() })) }),
  valibot: v.object({ id: v.object({}), lines: v.array(v.object({ n: v.number() })) }),
};

describe.each(Object.entries(ORDERS))('%s', async (_, schema) => {
  let mostIssues = 0;
  function validate(value) {
    const result = schema['~standard'].validate(value);
    mostIssues = Math.max(mostIssues, result.issues?.length ?? 0);
    return result;
  }
  const post = await routeWith({ '~standard': { ...schema['~standard'], validate } });
  const lines = times(12_000, (n) => ({ n }));

  test('never collects the mistakes of a whole flood, wherever it starts', async () => {
    const { json } = await post({ id: {}, lines: [...lines, ...times(60_000, () => ({}))] });
    expect([json.errors.length, json.errors[0].pointer]).toEqual([100, '/lines/12000/n']);
    expect(mostIssues).toBeLessThan(10_010);
  });

  test('takes a large body that is valid, and converts its text', async () => {
    expect((await post({ id: {}, lines })).json).toEqual({ id: {}, lines });
    const xml = `<r><id/>${lines.map(({ n }) => `<lines><n>${n}</n></lines>`).join('')}</r>`;
    expect((await post(xml, XML)).json).toEqual({ id: {}, lines });
  });
});

test('a large body is not refused for what only a slice of it lacks', async () => {
  const pair = [times(15_000, String), times(15_000, Number)];
  const schema = z
    .object({
      pair: z.tuple([z.array(z.string()), z.array(z.number())]).optional(),
      ids: z.array(z.int()),
    })
    .superRefine(({ ids }, ctx) => {
      const known = new Set(ids);
      for (const [index, id] of ids.entries()) {
        if (!known.has(14_999 - id)) ctx.addIssue({ code: 'custom', path: ['ids', index] });
      }
    });
  const post = await routeWith(schema);
  expect((await post({ pair, ids: pair[1] })).status).toBe(200);
});

test('a refusal quotes little of a long key', async () => {
  const post = await routeWith(z.record(z.string(), z.array(z.string())));
  const { json } = await post({ ['k'.repeat(100_000)]: [1] });
  expect(json.errors[0].pointer).toBe(`/${'k'.repeat(256)}…/0`);
});

test.each([
  ['objects and lists', `[${'{},'.repeat(1.5e6)}0]`, {}],
  ['objects and lists', `[${'{"a":1,"9\\u00399" :1},'.repeat(12_100)}0]`, {}],
  ['elements and attributes', `<r>${'<a/>'.repeat(1.5e6)}</r>`, XML],
])('too many %s are a 413', async (nodes, body, headers) => {
  const { json } = await (await routeWith(z.unknown()))(body, headers);
  const detail = `The body has more ${nodes} than the limit of 1500000.`;
  expect(json).toMatchObject({ status: 413, detail });
});

test('a form whose names make too many objects is a 413', async () => {
  const form = new URLSearchParams(times(200, (n) => [`a${n}${'[9]'.repeat(101)}`, '']));
  const type = { 'content-type': 'application/x-www-form-urlencoded' };
  const { json } = await (await routeWith(z.unknown()))(String(form), type);
  expect([json.status, json.detail]).toEqual([413, expect.stringContaining('limit of 20000')]);
});

test('brackets in a string are not counted', async () => {
  const text = `"${'['.repeat(3.1e6)}`;
  const post = await routeWith(z.array(z.string().transform(({ length }) => length)));
  expect((await post([text])).json).toEqual([text.length]);
});
