import Fastify from 'fastify';
import { newUser, newUserSchema, objectSchema, users, userSchema } from '../../support/user.js';

const app = Fastify();
const response = { 200: userSchema };
const params = objectSchema({ id: { type: 'integer' } });
const querystring = objectSchema({ age: { type: 'integer', minimum: 0 } });
const list = objectSchema({ users: { type: 'array', items: userSchema } });

app.post('/users', { schema: { body: newUserSchema, response } }, ({ body }) => ({
  id: 1,
  ...body,
}));
app.get('/users/:id', { schema: { params, querystring, response } }, (request) => ({
  id: request.params.id,
  ...newUser,
  age: request.query.age,
}));
app.get('/users', { schema: { response: { 200: list } } }, () => ({ users }));
await app.ready();

export default app.server;
