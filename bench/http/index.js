import assert from 'node:assert/strict';
import { execFileSync, fork } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { compare, ratio } from '../support/measure.js';
import { badUser, newUser, users } from '../support/user.js';
import { generateApi, writeWork } from '../support/workspace.js';

const SECONDS = 3;
const VALIDATING = ['gs', 'fastify', 'hono', 'express'];

const WORKS = [
  {
    title: 'Validated JSON POST',
    route: '/users',
    body: newUser,
    answer: { id: 1, ...newUser },
    target: { atLeast: 1.1 },
  },
  {
    title: 'The same POST on one connection',
    route: '/users',
    body: newUser,
    answer: { id: 1, ...newUser },
    connections: 1,
  },
  {
    title: 'GET with path and query',
    route: '/users/7?age=40',
    answer: { id: 7, ...newUser, age: 40 },
  },
  { title: 'GET of 100 items', route: '/users', answer: { users } },
];

function send(url, body) {
  const headers = { 'content-type': 'application/json' };
  return fetch(url, body && { method: 'POST', headers, body: JSON.stringify(body) });
}

function load(url, { body, connections = 32 }, seconds) {
  const script = `wrk.method = "POST"
    wrk.headers["content-type"] = "application/json"
    wrk.body = [==[${JSON.stringify(body)}]==]`;
  const scriptFlag = body
    ? ['-s', path.join(writeWork('http', { 'post.lua': script }), 'post.lua')]
    : [];
  const report = execFileSync('wrk', [
    '-t1',
    `-c${connections}`,
    `-d${seconds}s`,
    ...scriptFlag,
    url,
  ]).toString();
  assert.doesNotMatch(report, /Non-2xx|Socket errors/);
  return Number(/Requests\/sec:\s*([\d.]+)/.exec(report)[1]);
}

/** Each sample has a fresh process, since how the compiler optimizes differs from one to the next. */
async function measure(name, work) {
  const { route, body, answer } = work;
  const server = fork(path.join(import.meta.dirname, 'serve.js'), [name]);
  try {
    const [port] = await once(server, 'message');
    const url = `http://127.0.0.1:${port}${route}`;
    assert.deepEqual(await (await send(url, body)).json(), answer);
    if (body && VALIDATING.includes(name)) assert.equal((await send(url, badUser)).status, 400);
    load(url, work, 1);
    return load(url, work, SECONDS);
  } finally {
    server.kill();
  }
}

export default async function benchmark() {
  generateApi();
  for (const work of WORKS) {
    const names = work.body ? [...VALIDATING, 'bare'] : VALIDATING;
    const contenders = Object.fromEntries(names.map((name) => [name, () => measure(name, work)]));
    const rates = await compare(work.title, 'requests a second', contenders);
    ratio('times Fastify', rates.gs / rates.fastify, work.target);
  }
}
