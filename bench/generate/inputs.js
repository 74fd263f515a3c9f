// One API in three languages: types of eight fields, each with a create and a read operation.
const range = (count) => Array.from({ length: count }, (_, n) => n);
/** Each type but the first refers to an earlier one. */
const parentOf = (n) => `Item${n >> 1}`;

export function asIdl(types) {
  const declarations = range(types).map(
    (n) => `type Item${n} {
    required int id
    required string name (validate="len($) >= 1 && len($) <= 80")
    int count (validate="$ >= 0")
    float price
    bool active
    list<string> tags
    map<string, string> labels
    ${parentOf(n)} parent
}
rpc CreateItem${n}(Item${n}) Item${n} { method="POST"; path="/items${n}" }
rpc GetItem${n}(ById) Item${n} { method="GET"; path="/items${n}/{id}" }`,
  );
  return ['type ById { required int id (path="id") }', ...declarations].join('\n');
}

export function asTypeSpec(types) {
  const declarations = range(types).map(
    (n) => `model Item${n} {
  id: safeint;
  @minLength(1) @maxLength(80) name: string;
  @minValue(0) count?: safeint;
  price?: float64;
  active?: boolean;
  tags?: string[];
  labels?: Record<string>;
  parent?: ${parentOf(n)};
}
@route("/items${n}") @post op createItem${n}(@body item: Item${n}): Item${n};
@route("/items${n}/{id}") @get op getItem${n}(@path id: safeint): Item${n};`,
  );
  return [
    'import "@typespec/http";',
    'using Http;',
    '@service namespace Items;',
    ...declarations,
  ].join('\n');
}

function itemSchema(n) {
  const properties = {
    id: { type: 'integer' },
    name: { type: 'string', minLength: 1, maxLength: 80 },
    count: { type: 'integer', minimum: 0 },
    price: { type: 'number' },
    active: { type: 'boolean' },
    tags: { type: 'array', items: { type: 'string' } },
    labels: { type: 'object', additionalProperties: { type: 'string' } },
    parent: { $ref: `#/components/schemas/${parentOf(n)}` },
  };
  return { type: 'object', required: ['id', 'name'], properties };
}

export function asOpenApi(types) {
  const paths = {};
  const schemas = {};
  for (const n of range(types)) {
    const content = { 'application/json': { schema: { $ref: `#/components/schemas/Item${n}` } } };
    const responses = { 200: { description: 'OK', content } };
    const requestBody = { required: true, content };
    const parameters = [{ name: 'id', in: 'path', required: true, schema: { type: 'integer' } }];
    schemas[`Item${n}`] = itemSchema(n);
    paths[`/items${n}`] = { post: { operationId: `createItem${n}`, requestBody, responses } };
    paths[`/items${n}/{id}`] = { get: { operationId: `getItem${n}`, parameters, responses } };
  }
  const info = { title: 'Items', version: '1' };
  return JSON.stringify({ openapi: '3.1.0', info, paths, components: { schemas } });
}
