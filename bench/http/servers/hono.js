import { createAdaptorServer } from '@hono/node-server';
import { Hono } from 'hono';
import { NewUser, newUser, UserQuery, users } from '../../support/user.js';

const app = new Hono();
app.post('/users', async (c) => {
  const { data, error } = NewUser.safeParse(await c.req.json());
  return error ? c.json(error.issues, 400) : c.json({ id: 1, ...data });
});
app.get('/users/:id', (c) => {
  const { data, error } = UserQuery.safeParse({ id: c.req.param('id'), age: c.req.query('age') });
  return error ? c.json(error.issues, 400) : c.json({ id: data.id, ...newUser, age: data.age });
});
app.get('/users', (c) => c.json({ users }));

export default createAdaptorServer(app);
