import { createAdaptorServer } from '@hono/node-server';
import { Hono } from 'hono';
import { NewUser } from '../../support/user.js';

const app = new Hono();
app.post('/users', async (c) => {
  const { data, error } = NewUser.safeParse(await c.req.json());
  return error ? c.json(error.issues, 400) : c.json({ id: 1, ...data });
});

export default createAdaptorServer(app);
