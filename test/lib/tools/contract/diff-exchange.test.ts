import { describe, expect, test } from 'vitest';
import { compareApis } from '../../../../src/lib/tools/contract/diff/rpcs.js';
import { compile, formatDiagnostics } from '../../../../src/lib/tools/idl/index.js';

const BASE = `
  auth Token (scheme="bearer")
  auth Key (header="X-Key", prefix="Key ")
  auth OAuth (scheme="oauth2", token_url="/token")
  auth Session (cookie="s")
  type Reasons { required list<string> all }
  error Missing (status=404) { required string what }
  error Busy (status=429, type="urn:busy") { required int wait (response_header="Retry-After") }
  error Gone (status=410)
  error Rejected Reasons (status=422)
  error Refused Reasons (status=400)
  error Broken string (status="5XX")
  type Id { int id }
  type Book { required string title; string? tag (response_header="ETag") }
  type Listing { list<string> titles (body); list<int> pages (response_header="X-Pages") }
  type Filter { list<int> years (style="comma"); list<string> words; list<int> shelves }
  type Labels { int id; list<string> labels (body) }
  type Album { file cover (media="image/png, image/gif") }
  service Books (path="/v1", auth=none) {
    rpc Add(Book) Book { method=POST; path="/books"; status=201; auth=Token | Key; scopes="write" }
    rpc Get(Id) 200 Book | 304 { method=GET; path="/books/{id}"; auth=Token?; errors=[Missing, Gone] }
    rpc List(Filter) Listing { method=GET; path="/books"; errors=[Busy, Broken]; invalid=Rejected }
    rpc Label(Labels) { method=PUT; path="/labels/{id}"; max_bytes=500 }
    rpc Scan(file) { method=POST; path="/scans"; media="image/*"; auth=Token & Session }
    rpc Report() file { method=GET; path="/report"; media="application/pdf" }
    rpc Bulk(list<int>) string { method=POST; path="/bulk" }
    rpc Keep(Album) { method=POST; path="/albums" }
  }`;

function apiOf(text) {
  const meta = { path: 'meta.json', text: '{ "presence": "implicit" }' };
  const { api, diagnostics } = compile([{ path: 'a.idl', text }, meta]);
  expect(formatDiagnostics(diagnostics)).toBe('');
  return api;
}

function between(old, now) {
  const changes = compareApis(apiOf(old), apiOf(now));
  return changes.map(({ level, kind, subject }) => `${level} ${kind} ${subject}`);
}

// prettier-ignore
describe.each([
  ['breaking', [
    ['another status', 'status=201', 'status=202', 'status-changed Books.Add'],
    ['a new status', '| 304', '| 304 | 202', 'status-added Books.Get'],
    ['required authentication', 'max_bytes=500', 'max_bytes=500; auth=Key', 'auth-changed Books.Label'],
    ['an end to anonymous calls', 'Token?', 'Token', 'auth-changed Books.Get'],
    ['a dropped alternative', 'Token | Key', 'Token', 'auth-changed Books.Add'],
    ['one more credential', 'Token & Session', 'Token & Session & Key', 'auth-changed Books.Scan'],
    ['a credential that is now ignored', 'Token?', 'Key?', 'auth-changed Books.Get'],
    ['a new scope', '"write"', '"write admin"', 'scope-added Books.Add'],
    ["a scheme's place", 'header="X-Key"', 'query="X-Key"', 'scheme-changed Key'],
    ["a scheme's prefix", '"Key "', '"Secret "', 'scheme-changed Key'],
    ['basic for bearer', '"bearer"', '"basic"', 'scheme-changed Token'],
    ['a removed header', '; list<int> pages (response_header="X-Pages")', '', 'field-removed Listing.pages'],
    ['a renamed header', 'X-Pages', 'X-Sheets', 'key-changed Listing.pages'],
    ['a header that moves to the body', ' (response_header="ETag")', '', 'binding-changed Book.tag'],
    ["a header's separator", '"X-Pages"', '"X-Pages", style="pipe"', 'style-changed Listing.pages'],
    ["an error's status", 'status=404', 'status=409', 'status-changed Missing'],
    ["an error's wider range", '"5XX"', '"default"', 'status-changed Broken'],
    ["an error's field", 'string what', 'int what', 'type-changed Missing.what'],
    ["an error's header", ' (response_header="Retry-After")', '', 'binding-changed Busy.wait'],
    ["a problem's type", 'urn:busy', 'urn:full', 'type-changed Busy'],
    ['a problem for a plain error', '(status=410)', '(status=410) {}', 'type-changed Gone'],
    ["a plain error's body", 'list<string> all', 'string all', 'type-changed Reasons.all'],
    ['an error without its body', 'Broken string', 'Broken', 'type-changed Broken'],
    ['an error as text', '"5XX"', '"5XX", media="text/plain"', 'body-changed Broken'],
    ['another invalid', 'invalid=Rejected', 'invalid=Refused', 'invalid-changed Books.List'],
    ['no more invalid', '; invalid=Rejected', '', 'invalid-changed Books.List'],
    ['a first invalid', 'max_bytes=500', 'max_bytes=500; invalid=Refused', 'invalid-changed Books.Label'],
    ['a narrower media list', '"image/*"', '"image/png"', 'media-changed Books.Scan'],
    ["a part's narrower media list", 'image/png, image/gif', 'image/png', 'media-changed Album.cover'],
    ['another kind of download', 'application/pdf', 'text/csv', 'media-changed Books.Report'],
    ['a lower limit', 'max_bytes=500', 'max_bytes=499', 'limit-changed Books.Label'],
    ['a first, low limit', '"/bulk"', '"/bulk"; max_bytes=1000', 'limit-changed Books.Bulk'],
    ['another separator', '"comma"', '"pipe"', 'style-changed Filter.years'],
    ['no separator', ' (style="comma")', '', 'style-changed Filter.years'],
    ['a request body that becomes a field', 'labels (body)', 'labels', 'body-changed Books.Label'],
    ['a response body that becomes a field', 'titles (body)', 'titles', 'body-changed Books.List'],
    ['the items of a bare request', 'Bulk(list<int>)', 'Bulk(list<bool>)', 'type-changed Books.Bulk'],
    ['text for JSON', '"/bulk"', '"/bulk"; media="text/plain"', 'body-changed Books.Bulk'],
  ]],
  ['warning', [
    ['a new error', '[Missing, Gone]', '[Missing, Gone, Busy]', 'error-added Books.Get'],
    ['another scheme in the same header', 'Token?', 'OAuth?', 'auth-changed Books.Get'],
    ['another kind of bearer token', '"bearer"', '"openid", url="/id"', 'scheme-changed Token'],
    ['one more kind of download', 'application/pdf', 'application/pdf, text/csv', 'media-changed Books.Report'],
    ['texts that are now split', 'words', 'words (style="space")', 'style-changed Filter.words'],
  ]],
  ['safe', [
    ['a removed status', ' | 304', '', 'status-removed Books.Get'],
    ['a removed error', '[Missing, Gone]', '[Missing]', 'error-removed Books.Get'],
    ['a renamed plain error', 'Gone', 'Left', 'renamed Left'],
    ['a renamed problem with its own type', 'Busy', 'Full', 'renamed Full'],
    ['a narrower range', '"5XX"', '503', 'status-changed Broken'],
    ["an error's new field", 'string what', 'string what; int n', 'field-added Missing.n'],
    ['a public rpc', 'Token?', 'none', 'auth-changed Books.Get'],
    ['optional authentication', 'max_bytes=500', 'max_bytes=500; auth=Key?', 'auth-changed Books.Label'],
    ['a new alternative', 'Token | Key', 'Token | Key | Session', 'auth-changed Books.Add'],
    ['one credential less', 'Token & Session', 'Session', 'auth-changed Books.Scan'],
    ['a removed scope', '; scopes="write"', '', 'scope-removed Books.Add'],
    ['a renamed scheme', 'Session', 'Visit', 'renamed Visit'],
    ['a new header', 'type Listing {', 'type Listing { int n (response_header="N");', 'field-added Listing.n'],
    ['a wider media list', '"image/*"', '"*/*"', 'media-changed Books.Scan'],
    ['a higher limit', '; max_bytes=500', '', 'limit-changed Books.Label'],
    ['numbers that are now joined', 'shelves', 'shelves (style="comma")', 'style-changed Filter.shelves'],
    ['brackets', 'words', 'words (style="brackets")', 'style-changed Filter.words'],
    ['a renamed whole body', 'labels (body)', 'names (body)', 'renamed Labels.names'],
    ['an operation id', '"/bulk"', '"/bulk"; operation_id="bulk"', 'operation-id-changed Books.Bulk'],
  ]],
])('%s:', (level, rows) => {
  test.each(rows)('%s', (_name, from, to, expected) => {
    expect(BASE).toContain(from);
    expect(between(BASE, BASE.replaceAll(from, to))).toEqual([`${level} ${expected}`]);
  });
});

test("neither a header's letter case nor the order of alternatives is a change", () => {
  const now = BASE.replace('ETag', 'etag').replace('X-Key', 'x-key');
  expect(between(BASE, now.replace('Token | Key', 'Key | Token'))).toEqual([]);
});

test('a renamed problem breaks, since its name is its type', () => {
  expect(between(BASE, BASE.replaceAll('Missing', 'Absent'))).toEqual([
    'safe renamed Absent',
    'breaking type-changed Absent',
  ]);
});

test('a header that is not sent when it is empty breaks a client that demands it', () => {
  const idl = (marker) => `type T { ${marker} string s (response_header="S") }
    rpc R() T { method=GET; path="/" }`;
  expect(between(idl('required'), idl(''))).toEqual(['breaking presence-changed T.s']);
});

test('another unauthorized breaks', () => {
  const idl = (more) => `auth T (scheme="bearer"); error No (status=401)
    rpc R() { method=GET; path="/"; auth=T; ${more} }`;
  expect(between(idl(''), idl('unauthorized=No'))).toEqual(['breaking unauthorized-changed R']);
});

test('an rpc may move between services, and two services may share a name', () => {
  const list = (path) => `rpc List() { method=GET; path="${path}" }`;
  const old = `service A { ${list('/a')} }\nservice B { ${list('/b')} }`;
  expect(between(old, `service A { ${list('/a')} }\n${list('/b')}`)).toEqual(['safe renamed List']);
  expect(between(old, `service B { ${list('/b')} }`)).toEqual(['breaking rpc-removed A.List']);
});

test.each([
  ['list<int>', 'type W { list<int> all (body) }', 'W'],
  ['P', 'type W { required P p (body) }', 'W'],
  ['U', 'type W { required U u (body) }', 'W'],
])('a %s may be wrapped, and unwrapped, without a break', (type, wrapper, name) => {
  const idl = (each) => `type P { required int n }; oneof U { int a; bool b }; ${wrapper}
    rpc R(${each}) ${each} { method=POST; path="/" }`;
  const breaking = (old, now) => between(old, now).filter((each) => !each.startsWith('safe'));
  expect(breaking(idl(type), idl(name))).toEqual([]);
  const changed = idl(name).replaceAll(/\bint\b/g, 'string');
  expect(breaking(idl(type), changed)).toEqual([expect.stringMatching(/^breaking type-changed/)]);
  if (type !== 'list<int>') expect(breaking(idl(name), idl(type))).toEqual([]);
});

test.each([
  ['/{a}', 'string', '/{a}.json', true],
  ['/{a}', 'int', '/{a}.json', false],
  ['/{a}', 'float', '/{a}.5', true],
  ['/{a}.json', 'string', '/index.json', true],
  ['/{a}.json', 'int', '/index.json', false],
  ['/{a}.json', 'string', '/{a}.min.json', true],
  ['/{a}.min.json', 'string', '/{a}.json', false],
  ['/{a}.json', 'string', '/{a}.yaml', false],
  ['/{a}.js', 'string', '/test-{a}', true],
  ['/{a}.json', 'string', '/{a}', false],
  ['/{a...}', 'string', '/{a}.json', true],
])('beside %s of a %s, a new %s shadows: %s', (path, type, added, expected) => {
  const old = `type A { ${type} a }; type B { string a }; rpc Old(A) { method=GET; path="${path}" }`;
  const now = `${old}\nrpc New(B) { method=GET; path="${added}" }`;
  expect(between(old, now).includes('warning route-shadowed New')).toBe(expected);
});
