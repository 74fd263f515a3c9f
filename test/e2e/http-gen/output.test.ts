import { createRouter } from 'gs-toolchain/web';
import { describe, expect, test } from 'vitest';
import { generate, generateInto, idlFixture, listen } from '../../support/generated.js';
import { scratch } from '../../support/scratch.js';

test('runtime.ts holds only the helpers that the project reaches', async () => {
  const project = scratch({ 'a.idl': 'type A { string text }' });
  await generateInto(project.path('gen'), project.dir);
  const declared = project.read('gen/runtime.ts').match(/(?<=^(export )?(function|class) )\w+/gm);
  expect(declared).toEqual(expect.arrayContaining(['readString', 'Reader', 'toIssue']));
  for (const unused of ['readInt', 'readBytes', 'fromBase64', 'isEmail', 'route', 'layOut']) {
    expect(declared).not.toContain(unused);
  }
});

describe('awkward names', async () => {
  const { folder, types, server, client } = await generate(idlFixture('awkward'));

  test.each(['types.ts', 'server.ts', 'client.ts'])('give the committed %s', async (name) => {
    await expect(folder.read(name)).toMatchFileSnapshot(idlFixture(`awkward/generated/${name}`));
  });

  test('keep their wire names', async () => {
    const text = String.raw`{"type":"t","constructor":"c","toString":1,"__proto__":"p","new":"__proto__","a'b\"${'`${c}`'}":"x"}`;
    expect(types.Response.toJson(types.Response.fromJson(text))).toBe(text);
    expect(types.Response.create().constructor).toBeUndefined();
    expect(types.User.create().name).toBe("it's a `${trap}` \\ \u2028");

    const service = {
      new: (request) => request,
      constructor$: () => ({}),
      delete() {},
      then$() {},
    };
    expect(() => server.routes(service, { validators: {} })).toThrow(/toString/);
    const routes = server.routes(service, { validators: { toString: () => true } });
    const api = client.createClient({ baseUrl: await listen(createRouter().service(routes)) });
    expect(types.Response.toJson(await api.new(JSON.parse(text)))).toBe(text);
    expect(await api.constructor$({ field_type: 'valueOf' })).toHaveProperty('box.item.name');
  });
});
