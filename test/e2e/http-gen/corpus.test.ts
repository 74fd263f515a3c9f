import { compileProject } from 'gs-toolchain/idl';
import { createRouter } from 'gs-toolchain/web';
import { expect, test } from 'vitest';
import { corpus, generate, listen } from '../../support/generated.js';

/** A value with every field set, that passes the rules of these projects. */
function sample(type) {
  const fieldOf = (field) => [field.jsonName, sample(field.type)];
  switch (type.kind) {
    case 'struct':
      return Object.fromEntries(type.declaration.fields.map(fieldOf));
    case 'oneof': {
      const [name, value] = fieldOf(type.declaration.fields[0]);
      return { [type.declaration.tag]: name, [name]: value };
    }
    case 'enum':
      return type.declaration.members[1][type.asString ? 'name' : 'value'];
    case 'list':
      return [sample(type.item)];
    case 'map':
      return { key: sample(type.item) };
    case 'nullable':
      return sample(type.item);
    default:
      return { bool: true, int: 20, float: 1.5, string: 'a@example.org' }[type.kind];
  }
}

if (corpus.length === 0) test.skip('the corpus is not beside this checkout');

test.each(corpus)('every rpc of $name is called through its client', async ({ folder }) => {
  const { server, client } = await generate(folder);
  const { rpcs } = compileProject([folder]).api;
  const methodOf = (rpc) => rpc.name[0].toLowerCase() + rpc.name.slice(1);
  const service = Object.fromEntries(rpcs.map((rpc) => [methodOf(rpc), () => {}]));
  const baseUrl = await listen(createRouter().service(server.routes(service)));
  const api = client.createClient({ baseUrl });
  expect(Object.keys(api)).toHaveLength(rpcs.length);

  for (const rpc of rpcs) {
    const method = methodOf(rpc);
    const request = sample({ kind: 'struct', declaration: rpc.request.type });
    const response = sample(rpc.response);
    const received = [];
    service[method] = (value) => {
      received.push(value);
      return rpc.stream ? [response] : response;
    };
    const result = api[method](request);
    expect(rpc.stream ? (await result.next()).value : await result).toEqual(response);
    expect(received).toEqual([request]);
  }
});
