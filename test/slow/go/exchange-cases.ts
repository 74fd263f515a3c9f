// The wire table of the exchange fixture.
import { gzipSync } from 'node:zlib';
import { answered, bad, FORM, good, MULTIPART, multipart } from './wire-cases.js';

const typed = (type) => ({ 'content-type': type });
const basic = (login) => `Basic ${Buffer.from(login).toString('base64')}`;
const MISSING = 'has no credential';
const REJECTED = 'was rejected';

function access(status, path, holds, headers = {}) {
  return answered(status, `GET /access/${path}`, holds, undefined, headers);
}

/** For each scheme its path, its principal, and the headers that carry a credential. */
const SCHEMES = [
  ['token', 'token', (text) => ({ authorization: `Bearer ${text}` })],
  ['oauth', 'oAuth read write', (text) => ({ authorization: `bEARER   ${text}` })],
  ['openid', 'openId', (text) => ({ authorization: `Bearer ${text}` })],
  ['login', 'login é', (text) => ({ authorization: basic(`é:${text.replace('go', 'go:')}`) })],
  ['key', 'key', (text) => ({ 'x-api-key': text })],
  ['session', 'session', (text) => ({ cookie: `a=b; session=${text}` })],
  ['prefixed', 'prefixed', (text) => ({ authorization: `Token ${text}` })],
];

const both = (token, key) => ({ authorization: `Bearer ${token}`, 'x-api-key': key });

const AUTHENTICATION = [
  ...SCHEMES.flatMap(([path, principal, carrying]) => [
    access(401, path, MISSING),
    access(401, path, REJECTED, carrying('bad')),
    access(401, path, REJECTED, carrying('')),
    access(200, path, `"${principal}"`, carrying('good')),
  ]),
  access(401, 'query', MISSING),
  access(200, 'query?api_key=go%6Fd', '"queryKey"'),
  ...['bad', '', '%FF', 'good&api_key=good'].map((key) =>
    access(401, `query?api_key=${key}`, REJECTED),
  ),
  ...['good', 'Token good', 'Bearergood'].map((authorization) =>
    access(401, 'token', REJECTED, { authorization }),
  ),
  ...[basic('nocolon'), basic('a:go:od').replace(/=+/, ''), 'Basic /zpnbzpvZA=='].map(
    (authorization) => access(401, 'login', REJECTED, { authorization }),
  ),
  access(401, 'key', REJECTED, { 'x-api-key': ['good', 'good'] }),
  access(403, 'token', 'banned', { authorization: 'Bearer banned' }),
  access(200, 'maybe', '""'),
  access(200, 'maybe', '"token"', both('good', 'bad')),
  access(401, 'maybe', REJECTED, both('bad', 'good')),
  access(401, 'maybe', REJECTED, { authorization: basic('a:b') }),
  access(401, 'either', MISSING),
  access(401, 'either', REJECTED, both('bad', 'bad')),
  access(200, 'either', '"token"', both('good', 'banned')),
  access(200, 'either', '"key"', both('bad', 'good')),
  access(403, 'either', 'banned', both('banned', 'good')),
  access(401, 'both', MISSING),
  access(401, 'both', REJECTED, { authorization: 'Bearer banned' }),
  access(401, 'both', REJECTED, both('good', 'bad')),
  access(200, 'both', '"token, key"', both('good', 'good')),
  access(200, 'public', '""', both('good', 'good')),
  access(401, 'notes', MISSING),
  access(200, 'notes', 'data: "token"', both('good', 'good')),
  answered(401, 'POST /access/notes', MISSING, '{', typed('text/csv')),
  bad('POST /access/notes', '{"text":""}', 'body /text', both('good', 'good')),
  answered(204, 'DELETE /access/notes', '', undefined, both('good', 'good')),
];

const FAILURES = {
  notFound: 404,
  withdrawn: 404,
  busy: 429,
  gone: 410,
  rejected: 422,
  upstream: 502,
  other: 418,
  problem: 422,
};

const rejected = (query, body, errors, headers = {}) =>
  answered(422, `POST /users${query}`, `{"errors":${JSON.stringify(errors)}}`, body, headers);

const ERRORS = [
  ...Object.entries(FAILURES).flatMap(([name, status]) => [
    answered(status, `GET /v1/fail?with=${name}`),
    answered(200, `GET /v1/fail-later?with=${name}`, `"status":${status}`),
  ]),
  answered(404, 'GET /v1/books/2', '"type":"NotFound"'),
  rejected('', '{}', { email: ['required'] }),
  rejected('', '{"email":null}', { email: ['required'] }),
  rejected('', '{"email":"a"}', { email: ['rule'] }),
  rejected('?age=x', '{"email":"a@b.c"}', { age: ['type'] }),
  rejected('', '{', { '': ['syntax'] }),
  rejected('', '[]', { '': ['type'] }),
  rejected('', `{"a":${'['.repeat(200)}${']'.repeat(200)}}`, { '': ['limit'] }),
  rejected('', 'a', { '': ['syntax'] }, { 'content-encoding': 'gzip' }),
  rejected('', 'a', { '': ['syntax'] }, MULTIPART),
  answered(415, 'POST /users', '"status":415', 'a', typed('text/csv')),
  answered(204, 'POST /users', '', '{"email":"a@b.c"}'),
  answered(401, 'GET /users', '{"errors":{"token":["missing"]}}'),
  answered(401, 'GET /users', '["rejected"]', undefined, { authorization: 'Token bad' }),
  good('GET /users', undefined, '["ann"]', { authorization: 'Token good' }),
];

const STATUSES_AND_BODIES = [
  answered(200, 'GET /v1/books', '[{"id":1,"title":"one","tag":"inner"}]'),
  answered(200, 'HEAD /v1/books'),
  answered(201, 'POST /v1/books', '{"id":1,"title":"a"}', '{"title":"a"}'),
  answered(400, 'POST /v1/books', 'is no title', '{"title":""}'),
  ...[200, 201, 304].map((id) =>
    answered(id, `PUT /v1/books/${id}`, '', '{"title":"a","tag":"t"}'),
  ),
  answered(500, 'PUT /v1/books/1', '', '{"title":"a","tag":"a\\r\\nb: c"}'),
  answered(202, 'POST /v1/books/1:cancel'),
  answered(202, 'POST /v1/books/1%3Acancel'),
  bad('POST /v1/books/x:cancel', undefined, 'path /id'),
  answered(405, 'POST /v1/books/:cancel'),
  answered(303, 'GET /v1/latest'),
  good('POST /v1/bulk', '[{"title":"a"},{"title":"b"}]', '2'),
  bad('POST /v1/bulk', '[{"title":"a"},{}]', 'body /1/title'),
  ...[undefined, 'null', '{}', '['].map((body) => bad('POST /v1/bulk', body, 'body ')),
  bad('POST /v1/bulk', 'a=1', 'body ', FORM),
  answered(413, 'POST /v1/bulk', 'limit of 200 bytes', `[${' '.repeat(199)}]`),
  good('DELETE /labels/1?force=true', '["a","b"]', '"1 a+b true"', { 'content-length': 9 }),
  good('DELETE /labels/1', undefined, '"1  false"'),
  good('POST /comments/1', '"é"\n', '1: "é"\n'),
  good('POST /comments/1', undefined, '1: '),
  good('POST /comments/1', Buffer.of(0xe9), '1: é', typed('text/plain; charset=latin1')),
  good('POST /comments/1', gzipSync('a'), '1: a', { 'content-encoding': 'gzip' }),
  answered(
    415,
    'POST /comments/1',
    'The body must be text/plain.',
    '"a"',
    typed('application/json'),
  ),
  answered(415, 'POST /comments/1', 'charset utf-16', 'a', typed('text/plain; charset=utf-16')),
  bad('POST /comments/1', Buffer.of(0xff), 'body '),
  bad('GET /tenant', undefined, 'header /X-Tenant'),
];

const named = (disposition) => ({ 'content-disposition': `attachment; ${disposition}` });
const part = (field, name, type, content = 'abc') => [
  field,
  content,
  `; filename="${name}"\r\nContent-Type: ${type}`,
];
const album = (status, holds, ...parts) =>
  answered(status, 'POST /albums', holds, multipart(...parts), MULTIPART);
const COVER = part('cover', 'a%22b.png', 'image/png');

const FILES = [
  good('PUT /blobs/a', 'abc', '"name":"","type":"application/octet-stream","size":3'),
  good('PUT /blobs/a', undefined, '"size":0'),
  good('PUT /blobs/a', '{', '"type":"application/json', typed('application/json; charset=utf-8')),
  good('PUT /blobs/a', 'a', '"name":"é \\""', named(`filename="x"; filename*=UTF-8''%C3%A9%20%22`)),
  good('PUT /blobs/a', 'a', '"name":"../a%20b"', named('filename="../a%20b"')),
  answered(415, 'PUT /blobs/a', 'Content-Encoding', gzipSync('a'), { 'content-encoding': 'gzip' }),
  good('POST /scans', 'a'.repeat(1000), '"size":1000', typed('Image/PNG')),
  answered(413, 'POST /scans', 'limit of 1000', 'a'.repeat(1001), typed('image/png')),
  answered(413, 'POST /scans', 'limit of 1000', 'a'.repeat(1001), {
    ...typed('image/png'),
    'transfer-encoding': 'chunked',
  }),
  answered(415, 'POST /scans', 'The body must be image/png.', 'a'.repeat(1001)),
  answered(200, 'GET /report', '%PDF'),
  answered(200, 'HEAD /report'),
  answered(200, 'GET /blobs/a.tar.gz', 'a.tar'),
  answered(200, 'GET /blobs/%0D%0Aa:%20%22%25..b', '\r\na: "%.'),
  album(200, '"name":"a\\"b.png","type":"image/png","size":3', COVER),
  album(
    200,
    '"name":"2"',
    COVER,
    part('pages', '1', 'text/csv; charset=utf-8'),
    part('pages', '2', 'a/b', ''),
  ),
  album(200, '"name":"","type":"text/plain","size":4', COVER, ['pages', 'text']),
  album(200, '}]', COVER, part('pages', '', 'application/octet-stream', '')),
  album(415, 'The part cover must be image/*.', part('cover', 'a', 'text/csv')),
  album(400, 'must be given only once', COVER, COVER),
  bad('POST /albums', multipart(['title', 'a']), 'body /cover', MULTIPART),
  bad('POST /albums', '{"cover":{"name":"a"}}', 'body /cover'),
];

const STYLES = [
  answered(200, 'GET /styled/1,2%2C3', '"ids":[1,2,3]'),
  bad('GET /styled/1,,x', undefined, ['path /ids/1', 'path /ids/2']),
  answered(200, 'GET /styled/1?words=a+b%20c&words=d', '"words":["a","b","c","d"]'),
  answered(200, 'GET /styled/1?words=&piped=a|%20b||', '"words":[],"piped":["a"," b","",""]'),
  answered(200, 'GET /styled/1?marked[]=1&marked[]=2', '"marked":[1,2]'),
  answered(200, 'GET /styled/1?range[from]=1&range[tags]=a&range[tags]=b', '"tags":["a","b"]'),
  bad('GET /styled/1?counts[a]=x', undefined, 'query /counts/a'),
  good('GET /styled/1', undefined, '"flags":["a","b","c"]', { 'x-flags': ['a , b', 'c'] }),
];

export const EXCHANGE_CASES = [
  ...AUTHENTICATION,
  ...ERRORS,
  ...STATUSES_AND_BODIES,
  ...FILES,
  ...STYLES,
];
