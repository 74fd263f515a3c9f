import { expect, test } from 'vitest';
import { idlOf, importValue } from '../../support/imported.js';

function importBody(method, properties) {
  const page = { name: 'page', in: 'query', schema: { type: 'integer', default: 1 } };
  const content = { 'application/json': { schema: { type: 'object', properties } } };
  const operation = {
    parameters: [page],
    requestBody: { required: true, content },
    responses: { 204: { description: '' } },
  };
  return importValue({ openapi: '3.1.0', paths: { '/a': { [method]: operation } } });
}

test('a PATCH does not send the defaults of what its caller left out', () => {
  const status = { type: 'string', default: 'new' };
  const properties = { status, inner: { type: 'object', properties: { status } } };
  const patch = idlOf(importBody('patch', properties));
  expect(patch.match(/\/\/ The default is "new"\.\n +optional string status\n/g)).toHaveLength(2);
  expect(patch).toContain('int page = 1 (query)');
  expect(idlOf(importBody('post', properties)).match(/status = "new"/g)).toHaveLength(2);
});

test('an int32 with a bound outside its range is not exact', () => {
  const { operations } = importBody('post', {
    size: { type: 'integer', format: 'int32', maximum: 3e9 },
  });
  expect(operations[0].losses).toMatchObject([{ message: expect.stringContaining('int32') }]);
});
