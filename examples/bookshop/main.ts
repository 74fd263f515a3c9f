import { createRouter } from 'gs-toolchain/web';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { ApiError, createClient } from './gen/client.js';
import { routes } from './gen/server.js';
import { BookNotFound } from './gen/types.js';
import { createBookshop } from './service.js';

const server = createServer(createRouter().service(routes(createBookshop())));
await once(server.listen(0, '127.0.0.1'), 'listening');
const baseUrl = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
console.log(`Serving on ${baseUrl}`);

const api = createClient({ baseUrl });

console.log('\nGood calls:');
console.log(await api.addBook({ title: 'Frankenstein', genre: 'FICTION', year: 1818 }));
console.log(await api.addBook({ title: 'Opticks', genre: 'SCIENCE' }));

console.log('\nA call that breaks two rules, and never reaches the handler:');
try {
  await api.addBook({ title: '', genre: 'FICTION', year: 800 });
} catch (error) {
  if (!(error instanceof ApiError)) throw error;
  console.log(error.status, error.problem.errors);
}

console.log('\nAn error that the IDL declares:');
try {
  await api.getBook({ id: 7 });
} catch (error) {
  if (!(error instanceof BookNotFound)) throw error;
  console.log(error.status, error.name, error.data);
}

console.log('\nA stream:');
for await (const book of api.browse()) console.log(`event: ${book.title}`);

server.close();
