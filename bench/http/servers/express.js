import express from 'express';
import { createServer } from 'node:http';
import { NewUser, newUser, UserQuery, users } from '../../support/user.js';

const app = express().set('etag', false);
app.post('/users', express.json(), (req, res) => {
  const { data, error } = NewUser.safeParse(req.body);
  if (error) res.status(400).json(error.issues);
  else res.json({ id: 1, ...data });
});
app.get('/users/:id', (req, res) => {
  const { data, error } = UserQuery.safeParse({ id: req.params.id, age: req.query.age });
  if (error) res.status(400).json(error.issues);
  else res.json({ id: data.id, ...newUser, age: data.age });
});
app.get('/users', (_req, res) => res.json({ users }));

export default createServer(app);
