import assert from 'node:assert/strict';
import { execFileSync, fork } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import path from 'node:path';
import { json } from 'node:stream/consumers';
import { measureLoad, warmUp } from '../support/load.js';
import { median, ratio, ROUNDS, summarize } from '../support/measure.js';
import { badPayment, payment, TOKEN } from '../support/payment.js';
import { badUser, newUser, users } from '../support/user.js';
import { generateApi, writeWork } from '../support/workspace.js';

const SERVE = path.join(import.meta.dirname, 'serve.js');
/** How often each server takes a second of load, in each round. */
const TURNS = 5;
const POST = { route: '/users', body: newUser, badBody: badUser, answer: { id: 1, ...newUser } };

const WORKS = [
  {
    ...POST,
    title: 'Validated JSON POST, with an async handler',
    peers: ['fastify', 'hono', 'express', 'bare'],
    target: { atLeast: 1.3 },
  },
  { ...POST, title: 'The same on one connection', connections: 1 },
  { ...POST, title: 'The same over TLS', hasTls: true },
  {
    title: 'Authenticated POST with dates and a union',
    route: '/payments',
    headers: { authorization: `Bearer ${TOKEN}` },
    body: payment,
    badBody: badPayment,
    answer: payment,
  },
  {
    title: 'GET with path and query',
    route: '/users/7?age=40',
    answer: { id: 7, ...newUser, age: 40 },
  },
  { title: 'GET of 100 items', route: '/users', answer: { users }, target: { atLeast: 1.2 } },
];

/** A folder with a key, and a certificate for the loopback address. */
function makeCertificate() {
  const cwd = writeWork('tls', { 'key.pem': '' });
  const command = `req -x509 -newkey rsa:2048 -nodes -days 1 -keyout key.pem -out cert.pem
    -subj /CN=localhost -addext subjectAltName=IP:127.0.0.1`;
  execFileSync('openssl', command.split(/\s+/), { cwd, stdio: 'ignore' });
  return cwd;
}

async function send(url, { body, headers, ca }) {
  const request = (ca ? https : http).request(url, {
    method: body ? 'POST' : 'GET',
    headers: { ...headers, ...(body && { 'content-type': 'application/json' }) },
    ca,
  });
  const [response] = await once(request.end(body && JSON.stringify(body)), 'response');
  return { status: response.statusCode, body: await json(response) };
}

function wrkFlags({ body, headers = {}, connections = 32 }) {
  const script = `wrk.method = "POST"
    wrk.headers["content-type"] = "application/json"
    wrk.body = [==[${JSON.stringify(body)}]==]`;
  return [
    `-c${connections}`,
    ...(body ? ['-s', path.join(writeWork('http', { 'post.lua': script }), 'post.lua')] : []),
    ...Object.entries(headers).flatMap(([name, value]) => ['-H', `${name}: ${value}`]),
  ];
}

/** Checks that a server does the whole work, and returns its URL. */
async function checkServer(server, name, work, tlsFolder) {
  const { route, body, badBody, headers, answer, hasTls } = work;
  const [port] = await once(server, 'message');
  const url = `${hasTls ? 'https' : 'http'}://127.0.0.1:${port}${route}`;
  const ca = hasTls ? fs.readFileSync(path.join(tlsFolder, 'cert.pem')) : undefined;
  assert.deepEqual((await send(url, { body, headers, ca })).body, answer);
  if (badBody && name !== 'bare') {
    assert.equal((await send(url, { body: badBody, headers, ca })).status, 400);
  }
  if (headers) assert.equal((await send(url, { body, ca })).status, 401);
  return url;
}

/**
 * Adds a round's samples to `samples`. The servers take short turns, because a shared machine's speed
 * drifts within seconds. Each round has fresh processes, since the compiler optimizes each differently.
 */
async function runRound(work, tlsFolder, samples) {
  const flags = wrkFlags(work);
  const running = [];
  try {
    for (const name of Object.keys(samples)) {
      const server = fork(SERVE, work.hasTls ? [name, tlsFolder] : [name]);
      const entry = { name, server };
      running.push(entry);
      entry.url = await checkServer(server, name, work, tlsFolder);
      await warmUp(entry.url, flags);
    }
    for (let turn = 0; turn < TURNS; turn++) {
      for (const { name, server, url } of running) {
        samples[name].push(await measureLoad(server, url, flags, 1));
      }
    }
  } finally {
    for (const { server } of running) server.kill();
  }
}

function report(work, samples) {
  const entries = Object.entries(samples);
  const rates = entries.map(([name, all]) => [name, all.map(({ rate }) => rate)]);
  summarize(work.title, 'requests a second', Object.fromEntries(rates));
  for (const [name, all] of entries) {
    const show = (key) => `${key} ${Math.round(median(all.map((sample) => sample[key])))} µs`;
    console.log(`  ${name.padEnd(28)}${['p50', 'p99', 'cpu'].map(show).join(', ')}`);
  }
  const byTurn = samples.gs.map(({ rate }, turn) => rate / samples.fastify[turn].rate);
  ratio('times Fastify, the median of the turns', median(byTurn), work.target);
}

export default async function benchmark() {
  generateApi();
  generateApi('payments');
  const tlsFolder = makeCertificate();
  for (const work of WORKS) {
    const names = ['gs', ...(work.peers ?? ['fastify'])];
    const samples = Object.fromEntries(names.map((name) => [name, []]));
    for (let round = 0; round < ROUNDS; round++) await runRound(work, tlsFolder, samples);
    report(work, samples);
  }
}
