import Fastify from 'fastify';
import { paymentSchema, TOKEN } from '../../support/payment.js';
import { newUser, newUserSchema, objectSchema, users, userSchema } from '../../support/user.js';

const app = Fastify();
const response = { 200: userSchema };
const params = objectSchema({ id: { type: 'integer' } });
const querystring = objectSchema({ age: { type: 'integer', minimum: 0 } });
const list = objectSchema({ users: { type: 'array', items: userSchema } });

app.post('/users', { schema: { body: newUserSchema, response } }, async ({ body }) => ({
  id: 1,
  ...body,
}));
app.get('/users/:id', { schema: { params, querystring, response } }, (request) => ({
  id: request.params.id,
  ...newUser,
  age: request.query.age,
}));
app.get('/users', { schema: { response: { 200: list } } }, () => ({ users }));

async function onRequest({ headers }, reply) {
  if (headers.authorization !== `Bearer ${TOKEN}`) await reply.code(401).send({});
}
// The response has no schema, because Fastify writes a oneOf by validating each member, which is slower.
app.post('/payments', { onRequest, schema: { body: paymentSchema } }, async ({ body }) => ({
  ...body,
  at: new Date(body.at),
}));
await app.ready();

export default app.server;
