// Each case is a request line, its body and its headers, and then what both servers must answer:
// a status, and the places of the mistakes or else a part of the body.
import { deflateRawSync, deflateSync, gzipSync } from 'node:zlib';

const MEBIBYTE = 1024 * 1024;
export const FORM = { 'content-type': 'application/x-www-form-urlencoded' };
export const MULTIPART = { 'content-type': 'multipart/form-data; boundary=b' };

export function good(line, body, holds = '', headers = {}, status = 200) {
  return { line, body, headers, status, holds };
}

export function bad(line, body, places, headers = {}) {
  return { line, body, headers, status: 400, places: [places].flat() };
}

export function answered(status, line, holds = '', body = undefined, headers = {}) {
  return good(line, body, holds, headers, status);
}

export function multipart(...parts) {
  const texts = parts.map(([name, content, rest = '']) => {
    return `--b\r\nContent-Disposition: form-data; name="${name}"${rest}\r\n\r\n${content}\r\n`;
  });
  return Buffer.from(`${texts.join('')}--b--\r\n`, 'latin1');
}

const echoed = (member, holds = member) => good('POST /echo', `{${member}}`, holds);
const refused = (member, pointer) => bad('POST /echo', `{${member}}`, `body ${pointer}`);
const signUp = (member) => `{"name":"Jim",${member}}`;
const nested = (depth) => `${'['.repeat(depth)}${']'.repeat(depth)}`;
const chain = (depth) => `${'{"next":'.repeat(depth)}{}${'}'.repeat(depth)}`;

const JSON_BODIES = [
  good('POST /echo', undefined, '"greeting":"hello \\"you\\""'),
  good('POST /echo', '\ufeff {"at":1}', '"at":1'),
  echoed('"count":null,"greeting":null,"tree":null,"size":0,"other":1', '"flag":null'),
  echoed('"small":0,"greeting":""'),
  echoed('"count":1.0e3', '"count":1000'),
  echoed('"count":-0,"ratio":-0', '"count":0,"ratio":0'),
  echoed('"count":1,"count":2,"COUNT":3', '"count":2'),
  echoed('"count":-9007199254740991'),
  echoed('"ratio":1e+21'),
  echoed('"text":"<é😀\\n\\u0000>"'),
  echoed('"\\u0074ext" : "\\"]}\\\\" ,\n"numbers":[ 1 , null ]', '"text":"\\"]}\\\\"'),
  echoed('"blob":"AP8="'),
  echoed('"blob":"AP9="', '"blob":"AP8="'),
  echoed('"extra":{"a":[null,9007199254740993]}', '[null,9007199254740992]'),
  echoed(`"extra":${nested(127)}`),
  echoed('"big":-9223372036854775808,"unsigned":18446744073709551615'),
  echoed('"big":1e3', '"big":1000'),
  echoed('"colour":2,"named":"RED","size":1'),
  echoed('"numbers":[1,null],"labels":{"__proto__":"x"},"palettes":{"-7":["BLUE"]}'),
  echoed(
    '"pet":{"FieldType":"Dog","Dog":{},"Cat":1}',
    '"pet":{"FieldType":"Dog","Dog":{"good":true}}',
  ),
  echoed('"note":{"field_type":"text"}', '"note":{"field_type":"text","text":""}'),
  echoed('"note":{"field_type":"n"}'),
  echoed('"cats":{"items":[null]}', '"cats":{"items":[null],"size":16}'),
  echoed(`"tree":${chain(125)}`, '"children":[]'),
  good('POST /pets:adopt', '{"FieldType":"Cat","Cat":{"name":"Tom"}}', '[{"FieldType":"Cat"'),

  ...['9007199254740992', '1.5', '"1"', '1e999', '[]'].map((n) =>
    refused(`"count":${n}`, '/count'),
  ),
  ...['9223372036854775808', '1e18', '9007199254740993.0'].map((n) =>
    refused(`"big":${n}`, '/big'),
  ),
  ...['-1', '18446744073709551616'].map((n) => refused(`"unsigned":${n}`, '/unsigned')),
  ...['"AP8"', '"AP\\n8="', '"-_8="', '[1]'].map((text) => refused(`"blob":${text}`, '/blob')),
  ...['01', '-0', '+1', '9007199254740992'].map((k) =>
    refused(`"palettes":{"${k}":[]}`, `/palettes/${k}`),
  ),
  refused('"small":128', '/small'),
  refused('"ratio":1e999', '/ratio'),
  refused('"extra":[1e999]', '/extra/0'),
  refused('"on":0', '/on'),
  refused('"colour":9', '/colour'),
  refused('"colour":"RED"', '/colour'),
  refused('"named":1', '/named'),
  refused('"re/named":1', '/re~1named'),
  refused('"labels":{"a~":null}', '/labels/a~0'),
  refused('"pet":{"FieldType":"Fox"}', '/pet/FieldType'),
  refused('"pet":{"Cat":{}}', '/pet/FieldType'),
  refused('"pet":{"FieldType":"Cat"}', '/pet/Cat'),
  refused('"note":{"field_type":"n","n":6}', '/note/n'),
  refused(`"tree":${chain(126)}`, `/tree${'/next'.repeat(126)}/children`),
  refused(`"other":${nested(128)}`, ''),
  ...['[]', 'null', '{"a":', '{} {}', '{"a":01}', ' '].map((body) =>
    bad('POST /echo', body, 'body '),
  ),
  bad('POST /echo', Buffer.from('{"text":"é"}', 'latin1'), 'body '),
  bad(
    'POST /echo',
    JSON.stringify({ numbers: Array(5000).fill('x') }),
    Array.from({ length: 100 }, (_, index) => `body /numbers/${index}`),
  ),
];

const EXPLICIT_PRESENCE = [
  ...[
    '{"name":"","payload":0}',
    '{"name":"","open":false,"rating":0,"tags":[],"owner":"","payload":false}',
    '{"name":"a","parent":{"name":"b","payload":[]},"payload":""}',
  ].map((shop) => good('POST /follow', shop, `"data":${shop}`)),
  good('POST /follow', '{"name":"","tags":null,"payload":0}', '{"name":"","payload":0}'),
  bad('POST /follow', '{"payload":null}', ['body /name', 'body /payload']),
  bad('POST /follow', '{"name":null,"parent":{"name":""},"payload":1}', [
    'body /name',
    'body /parent/payload',
  ]),
];

const RULES = [
  ...[
    ['name', '"😀😀😀😀"', '"😀"', 'null'],
    ['age', '18', '17'],
    ['email', '"a.b+c@Example.org"', '"a@b"', '"a@b.c\\n"', '"\u212a@b.c"'],
    ['site', '"https://example.org/a?b"', '"ftp://example.org"', '"https://a\u00a0b"'],
    ['id', '"123E4567-e89b-12d3-a456-426614174000"', '"123"'],
    ['code', '"A-12"', '"A-1\\n"'],
    ['even', '-4', '3'],
    ['huge', '9007199254740992', '9007199254740993'],
    ['isbn', '"978"', '"123"', '1'],
    ['version', '1', 'null'],
  ].flatMap(([key, passes, ...fails]) => [
    answered(204, 'POST /signup', '', signUp(`"${key}":${passes}`)),
    ...fails.map((value) => bad('POST /signup', signUp(`"${key}":${value}`), `body /${key}`)),
  ]),
  ...[
    ['tiny', '31', '100', '-128'],
    ['share', '-100', '101', '0'],
    ['wide', '9223372036854775807', '-9223372036854775808'],
    ['top', '18446744073709551614', '18446744073709551615', '2'],
    ['single', '0.1', '0.11'],
    ['sum', '0.3', '0.30000000000000004', '0'],
    ['order', '"😀"', '"\uffff"'],
    ['password', '"abc1"', '"abcd"', '"1234"', '"ab\\r1"'],
    ['codes', '[0]', '[7]'],
    ['level', '"LOW"', '"HIGH"'],
    ['point', '{"x":1,"y":7}', '{}'],
    ['wait', '1000', '999'],
    ['user', '"éé"', '"abc"'],
    ['pinned', '1', '0', '2147483648'],
    ['raw', '{"a":[true]}', '1e999'],
  ].flatMap(([key, passes, ...fails]) => [
    good('POST /check', `{"${key}":${passes}}`, `"${key}":${passes}`),
    ...fails.map((value) => bad('POST /check', `{"${key}":${value}}`, `body /${key}`)),
  ]),
  good('POST /check', '{"level":0}', '{"codes":[],"pinned":5}'),
  ...['{}', '{"level":0}', '{"level":3}'].map((body) => bad('POST /grade', body, 'body /level')),
  bad(
    'POST /signup',
    '{"age":3,"even":"x","cats":[{"name":""},{}],"pets":{"a":{"FieldType":"Cat","Cat":{"name":7}}}}',
    ['/name', '/age', '/even', '/cats/0/name', '/cats/1/name', '/pets/a/Cat/name'].map(
      (p) => `body ${p}`,
    ),
  ),
  bad('POST /signup', signUp('"cats":[1,{"name":"a"}]'), 'body /cats/0'),
  bad('POST /signup', signUp('"cats":[1,{},{}]'), 'body /cats'),
];

const found = (query, holds) => good(`GET /search?${query}`, undefined, holds);
const lost = (query, pointer) => bad(`GET /search?${query}`, undefined, `query ${pointer}`);

const TEXT_FIELDS = [
  found('on=1&tag=a+b&tag=%2B;&max=-007', '"on":true,"tag":["a b","+;"],"limit":-7'),
  found(
    'big=-9223372036854775808&ratio=.5e1&text&%zz=1',
    '"big":-9223372036854775808,"ratio":5,"text":""',
  ),
  found('colour=RED&named=2', '"colour":1,"named":"BLUE"'),
  found('colour=%22BLUE%22&named=%22RED%22', '"colour":2,"named":"RED"'),
  found('colour=null&filter=null&counts=null', '{"tag":[],"filters":[],"counts":{}}'),
  found(
    'counts[a]=1&filter[min]=2&filter[other]=',
    '"filter":{"name":"","min":2},"filters":[],"counts":{"a":1}',
  ),
  found('filters={}&filters={%22min%22:1}', '"filters":[{"name":"","min":0},{"name":"","min":1}]'),
  ...['1x', '0x10', '1.0', '%2B1', '9007199254740992', '1&max=2'].map((n) =>
    lost(`max=${n}`, '/max'),
  ),
  ...['Infinity', 'NaN', '1_0', '1.'].map((n) => lost(`ratio=${n}`, '/ratio')),
  ...['%E9', '%zz', '%'].map((text) => lost(`text=${text}`, '/text')),
  lost('on=TRUE', '/on'),
  lost('filter={', '/filter'),
  lost('filter={}&filter[min]=1', '/filter'),
  lost('counts[a][b]=1', '/counts'),
  lost('counts[a]=x', '/counts/a'),
  lost('filters={%22min%22:true}', '/filters/0/min'),
  good('GET /draw?field_type=label', undefined, '{"field_type":"label","label":"none"}'),
  good('GET /draw?field_type=point&point[x]=1', undefined, '"point":{"x":1,"y":7}'),
  bad('GET /draw?field_type=level', undefined, 'query /level'),
  bad('GET /draw', undefined, 'query /field_type'),

  good(
    'PUT /items/a%2Fb%20%C3%A9+?v=2',
    '{"id":"8","token":"forged"}',
    '{"id":"a/b é+","version":2,',
  ),
  good('POST /items', '{"id":"8"}', '"id":"8","token":"t","visits":3', {
    'x-token': 't',
    cookie: 'visits=3',
  }),
  bad('PUT /items/7?v=0', '{"name":', ['body ', 'cookie /visits', 'query /v'], {
    cookie: 'visits=x',
  }),
  good('GET /carry', undefined, '{"text":"é, b","auth":"1","blob":"/w=="}', {
    ...{ 'x-text': ['é', 'b'], authorization: ['1', '2'], 'x-blob': '/w==' },
  }),
  good('GET /carry', undefined, '"session":"é+"', { cookie: 'x; session = %C3%A9+ ; session=2' }),
  good('GET /carry', undefined, '"session":"\\"a b\\"%"', { cookie: 'session="a b"%' }),
  bad('GET /carry', undefined, 'header /X-Blob', { 'x-blob': '!' }),

  good('POST /form', 'max=3&tag=%C3%A9', '"tag":["é"],"limit":3', FORM),
  good('POST /form', '{"limit":3}', '"limit":3'),
  bad('POST /form', 'max=x', 'body /max', FORM),
  bad('POST /form', '{"limit":"x"}', 'body /limit'),
  bad('POST /items', '{"count":1}', 'body ', FORM),
  good('POST /items', multipart(['count', '3']), '"count":3', MULTIPART),
  good(
    'POST /uploads',
    multipart(
      ['title', 'a', '; filename="t"'],
      ['file', '\xff', '; filename="f"'],
      ['more', 'AA=='],
      ['more', '', '; filename=""'],
    ),
    '{"title":"a","file":"/w==","more":["AA=="]}',
    MULTIPART,
  ),
  bad('POST /uploads', multipart(['title', '\xff', '; filename="t"']), 'body /title', MULTIPART),
  bad('POST /uploads', multipart(['file', 'abc']).subarray(0, -9), 'body ', MULTIPART),
  bad('POST /uploads', 'abc', 'body ', MULTIPART),
  bad('POST /uploads', 'abc', 'body ', { 'content-type': 'multipart/form-data' }),
];

const posted = (status, holds, body, headers) =>
  answered(status, 'POST /echo', holds, body, headers);

const LIMITS = [
  posted(200, '"at":1', '{"at":1}'.padEnd(10 * MEBIBYTE)),
  posted(413, 'limit of 10485760', ' '.repeat(10 * MEBIBYTE + 1)),
  posted(413, 'limit of 10485760', ' '.repeat(11 * MEBIBYTE), { 'transfer-encoding': 'chunked' }),
  posted(413, 'limit of 33554432', Buffer.alloc(33 * MEBIBYTE), MULTIPART),
  posted(200, '"at":0', Array(10_000).fill('a=1').join('&'), FORM),
  posted(413, 'limit of 10000', 'a=1&'.repeat(10_000), FORM),
  posted(413, 'limit of 10000', multipart(...Array(10_001).fill(['a', '1'])), MULTIPART),
  posted(200, '"at":1', '{"at":1}', {
    'content-type': 'application/merge-patch+JSON; charset="UTF-8"',
  }),
  posted(200, '"at":0', '', { 'content-type': 'text/csv' }),
  posted(415, 'text/csv', 'a', { 'content-type': 'text/csv' }),
  posted(415, 'utf-16', '{}', { 'content-type': 'application/json;charset=utf-16' }),
  posted(413, 'limit of 10000', '--b\r\n'.repeat(20_000), MULTIPART),
  posted(413, 'limit of 16384', multipart(['at', '1', `\r\nA: ${'a'.repeat(20_000)}`]), MULTIPART),
];

const picked = (form, holds) => good('POST /pick/LOW', form, holds, FORM);
const dropped = (form, pointer, detail) => ({
  ...bad('POST /pick/LOW', form, `body ${pointer}`, FORM),
  holds: detail,
});

const BROWSER_FIELDS = [
  found('tag[]=a&tag[]=b', '"tag":["a","b"]'),
  found('on=on&max=&ratio=&colour=&filter=&text=&blob=', '{"on":true,"tag":[],"text":"","blob":""'),
  found('on=off&counts[a]=&counts[b]=1', '"counts":{"b":1}'),
  picked('li[1]=4&li[]=2&li[0]=3&li=1', '"li":[1,2,3,4]'),
  picked('filter[tags][]=a&filter[on]=on', '"filter":{"tags":["a"],"on":true}'),
  picked('groups[a][1]=2&groups[a][0]=1&groups[b]=3', '"groups":{"a":[1,2],"b":[3]}'),
  picked('page=1&page[size]=2', '"page":1,"page[size]":2'),
  picked('word=null', '"word":"null"'),
  ...['li[1]=1', 'li[0]=1&li[0]=2', 'li[00]=1', 'li[a]=1', 'li[0][0]=1'].map((form) =>
    dropped(form, '/li', 'must be repeated, or numbered from [0] without gaps'),
  ),
  ...['page[]=1', 'page[gt]=1', 'page=1&page[0]=1'].map((form) =>
    dropped(form, '/page', 'must be a single value, without brackets'),
  ),
  dropped('filter[on][]=1', '/filter/on', 'without brackets'),
  dropped('groups[a][1]=1', '/groups/a', 'without gaps'),
  dropped('li=1&li=', '/li/1', 'must be an integer'),
  dropped('li=x&li=x&li[]=x&li[]=x&li[0]=x', '/li', 'at most 4'),
  dropped('groups[a]=x&groups[b]=x&groups[c]=x', '/groups', 'at most 2'),
  bad('POST /pick/LOW', '{"groups":{"a":0,"b":0,"c":0}}', 'body /groups'),
  good('POST /pick/LOW', '{"groups":{"a":[],"a":[],"a":[1]}}', '"groups":{"a":[1]}'),
  ...['null', '0'].map((text) => ({
    ...bad(`POST /pick/${text}`, undefined, 'path /level'),
    holds: 'must be one of',
  })),
  ...['on', ''].map((text) =>
    bad('POST /pick/LOW', undefined, 'header /X-Ticked', { 'x-ticked': text }),
  ),
];

const formIn = (charset) => ({ 'content-type': `${FORM['content-type']}; charset=${charset}` });
const partIn = (charset, content) =>
  multipart(['text', content, `\r\nContent-Type: text/plain; charset=${charset}`]);
const transferred = (encoding, content) =>
  multipart(['text', content, `\r\nContent-Transfer-Encoding: ${encoding}`]);
const encoded = (encoding) => ({ 'content-encoding': encoding });

const ENCODINGS = [
  ...['ISO-8859-1', 'windows-1252'].flatMap((charset) => [
    posted(200, '"text":"é€é"', Buffer.from('text=%E9%80é', 'latin1'), formIn(charset)),
    posted(200, '"text":"é€"', partIn(charset, '\xe9\x80'), MULTIPART),
  ]),
  posted(200, '"text":"a b"', 'text=a+b', formIn('US-ASCII')),
  posted(415, 'klingon', 'text=a', formIn('klingon')),
  posted(415, 'latin1', '{}', { 'content-type': 'application/json; charset=latin1' }),
  posted(200, '"text":"é"', transferred('base64', 'w6\r\nk='), MULTIPART),
  ...[
    multipart(['text', '\xe9']),
    partIn('utf-8', '\xe9'),
    partIn('klingon', 'a'),
    transferred('base64', '!'),
    transferred('quoted-printable', '=E9'),
  ].map((body) => bad('POST /echo', body, 'body /text', MULTIPART)),

  posted(200, '"at":1', gzipSync('{"at":1}'), encoded('GZIP')),
  posted(200, '"at":1', deflateSync('at=1'), { ...FORM, ...encoded('deflate') }),
  posted(200, '"at":1', deflateRawSync('{"at":1}'), encoded('deflate')),
  posted(200, '"at":0', gzipSync(''), encoded('gzip')),
  posted(200, '"at":1', gzipSync('{"at":1}'.padEnd(10 * MEBIBYTE)), encoded('gzip')),
  posted(413, 'limit of 10485760', gzipSync(' '.repeat(10 * MEBIBYTE + 1)), encoded('gzip')),
  posted(400, 'is not valid gzip', gzipSync('{}').subarray(0, -1), encoded('gzip')),
  ...['gzip', 'deflate'].map((name) => posted(400, `is not valid ${name}`, '{}', encoded(name))),
  ...['compress', 'gzip, gzip'].map((name) => posted(415, name, '{}', encoded(name))),
];

const ROUTES = [
  answered(200, 'GET /items/newest.json', '"newest"'),
  answered(200, 'HEAD /items/7'),
  answered(204, 'GET /ping'),
  answered(200, 'GET /files/a/b%2Fc/', '"a/b/c/"'),
  answered(200, 'GET /files/', '""'),
  answered(200, 'GET /x/left/right', '"right right"'),
  answered(200, 'GET /x/other/right', '"left other"'),
  answered(200, 'GET /x/deep/right', '"deep right"'),
  answered(200, 'GET /x/', '"slash"'),
  answered(204, 'HEAD /y/other'),
  answered(200, 'HEAD /y/fixed'),
  answered(200, 'GET /y/fixed', '"fixed"'),
  answered(404, 'GET /x/other/wrong'),
  answered(405, 'GET /y/other', 'takes HEAD'),
  bad('GET /items/%E9', undefined, 'path '),
];

const HANDLERS = [
  answered(201, 'POST /act?act=create&from=9007199254740993', '9007199254740993', '', {
    'x-name': 'n',
  }),
  answered(204, 'POST /act?act=empty'),
  answered(422, 'POST /act?act=fail', '"detail":"not so"'),
  answered(429, 'POST /act?act=extend', '"code":7'),
  ...['error', 'crash', 'inject', 'nothing'].map((act) => answered(500, `POST /act?act=${act}`)),
  answered(200, 'GET /feed', 'data: {"n":1,"text":"é😀"}\n\ndata: {"n":2,"text":""}\n\n'),
  answered(200, 'HEAD /counts'),
  answered(200, 'GET /counts?from=9007199254740992', '{"n":9007199254740993}'),
  answered(200, 'GET /counts?act=none'),
  answered(403, 'GET /counts?act=refuse', 'not you'),
  ...['fail', 'crash', 'nothing'].map((act) =>
    answered(200, `GET /counts?act=${act}`, 'event: error\n'),
  ),
  bad('GET /counts?from=x', undefined, 'query /from'),
];

export const CASES = [
  ...JSON_BODIES,
  ...EXPLICIT_PRESENCE,
  ...RULES,
  ...TEXT_FIELDS,
  ...BROWSER_FIELDS,
  ...ENCODINGS,
  ...LIMITS,
  ...ROUTES,
  ...HANDLERS,
];

/** An http.ServeMux answers these by itself, before any generated code runs. */
export const UNROUTED_CASES = [
  ...['/nothing', '/items/', '/items/7/8', '/ping/'].map((path) => answered(404, `GET ${path}`)),
  answered(405, 'POST /items/7', 'takes GET, HEAD, PUT'),
];

/** And it redirects or misreads these. */
export const UNCLEAN_CASES = [
  answered(200, 'GET /items/a%2F|', '"a/|"'),
  answered(200, 'GET /files/a//b', '"a//b"'),
  answered(404, 'GET /files'),
];
