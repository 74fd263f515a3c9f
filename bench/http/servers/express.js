import express from 'express';
import { createServer } from 'node:http';
import { NewUser } from '../../support/user.js';

const app = express().set('etag', false);
app.post('/users', express.json(), (req, res) => {
  const { data, error } = NewUser.safeParse(req.body);
  if (error) res.status(400).json(error.issues);
  else res.json({ id: 1, ...data });
});

export default createServer(app);
