// Each case makes a body of a given size, and says what each kind of route must answer:
//   order   the generated route, on the Node router, the fetch handler and the Go server
//   wide    the same, for a type with a bigint field
//   plain   a hand-written route that reads the body
//   schema  a hand-written route with the generated schema
//   zod     a hand-written route with a zod schema
// An answer is a status and a part of the body. A pair of answers is for the two sizes.
// The option `hosts` keeps a case to some of the servers.
import { deflateSync, gzipSync } from 'node:zlib';

export const MEBIBYTE = 1024 * 1024;

const READ = { status: 200, holds: 'read' };
const refused = (holds) => ({ status: 400, holds });
const TOO_LONG = refused('at most 100');
const EXPANDS = 'expands to more data than the limit for a request of its size';
const OVER_BUDGET = refused(`"errors":[{"in":"body","pointer":"","detail":"${EXPANDS}"}]`);
const TOO_DEEP = refused('is nested deeper than the limit of 128');
const TOO_MANY = { status: 413, holds: 'more fields than the limit of 10000' };
const TOO_DENSE = { status: 413, holds: 'than the limit of 1500000' };
const LONG_HEADERS = { status: 413, holds: 'headers are larger than the limit' };
const TOO_LARGE = { status: 413, holds: 'larger than the limit' };

/** As many of `unit` as fit between `start` and `end`. */
function repeated(start, unit, end = '') {
  return (size) => {
    const count = Math.floor((size - start.length - end.length) / unit.length);
    return start + unit.repeat(count) + end;
  };
}

/** The same, but each unit has another name in place of its `#`. */
function named(start, unit, end = '') {
  const [before, after] = unit.split('#');
  return (size) => {
    const count = Math.floor((size - start.length - end.length) / (unit.length + 4));
    const name = (index) => `k${index.toString(36).padStart(4, '0')}`;
    return start + Array.from({ length: count }, (_, i) => before + name(i) + after).join('') + end;
  };
}

const list = (key, item) => repeated(`{"${key}":[`, `${item},`, `${item}]}`);
const map = (key, item) => named(`{"${key}":{`, `"#":${item},`, `"":${item}}}`);
const text = (key, unit, end = '') => repeated(`{"${key}":"`, unit, `${end}"}`);
const nested = (open, inner, close, depth) => open.repeat(depth) + inner + close.repeat(depth);

function format(type, limit = 10 * MEBIBYTE) {
  return (name, make, answers, { headers = {}, ...rest } = {}) => ({
    ...{ name, make, answers, limit, ...rest },
    headers: { 'content-type': type, ...headers },
  });
}

const json = format('application/json');
const form = format('application/x-www-form-urlencoded');
const multipart = format('multipart/form-data; boundary=B', 32 * MEBIBYTE);
const xml = format('application/xml');

/** For a body of countless small values, each of which takes many times its text. */
const DENSE = { memoryPerByte: 55 };

const LINE = JSON.stringify({
  sku: 'A-1042',
  title: 'Blue mug',
  count: 2,
  price: 7.5,
  to: { x: 1 },
});
const RECORD = '{"id":1042,"name":"Blue mug","price":7.5}';

const ORDINARY = [
  json('order lines', list('lines', LINE), { order: READ, schema: READ }, DENSE),
  json('order lines by name', map('byName', LINE), { order: READ }, DENSE),
  json('one-digit numbers', list('numbers', '0'), { order: READ, plain: READ }, DENSE),
  json('short words', list('words', '"ab"'), { zod: READ }, DENSE),
  json('pairs of numbers', list('rows', '[12,34]'), { order: READ }, DENSE),
  json('records in an any', list('extra', RECORD), { order: READ }, DENSE),
  json('base64', text('file', 'AAAA'), { order: READ }),
  form('a long text', repeated('text=', 'a+%C3%A9'), { order: READ, plain: READ }),
];

// The fetch handler shares its JSON code with the router, so the slowest cases leave it out.
const SLOW = { ...DENSE, hosts: ['node', 'go'] };

const JSON_BODIES = [
  json('empty structs past a size rule', list('fewLines', '{}'), { order: TOO_LONG }, DENSE),
  json(
    'empty structs',
    list('lines', '{}'),
    { order: OVER_BUDGET, schema: [READ, TOO_DENSE], plain: [READ, TOO_DENSE] },
    DENSE,
  ),
  // V8 gives such an object a slot for each number up to its key.
  json(
    'maps with an integer key',
    list('tables', '{"34":0}'),
    { order: OVER_BUDGET },
    { hosts: ['node', 'fetch'] },
  ),
  json('empty lists', list('rows', '[]'), { order: READ }, SLOW),
  json(
    'deep objects in an any',
    list('extra', nested('{"":', '0', '}', 120)),
    { order: OVER_BUDGET },
    SLOW,
  ),
  json(
    'deep lists in an unknown field',
    list('other', nested('[', '', ']', 120)),
    { order: READ },
    SLOW,
  ),
  json('unknown fields', named('{', '"#":0,', '"":0}'), { order: READ }, SLOW),
  json('endless nesting', repeated('{"extra":', '['), { order: TOO_DEEP, plain: TOO_DEEP }),
  json(
    'items of the wrong type',
    list('words', '0'),
    { order: refused('/words/99"'), zod: refused('/words/99"') },
    DENSE,
  ),
  json(
    'mistakes under a huge key',
    repeated('{"groups":{"', 'k', `":[${Array(100).fill('""')}]}}`),
    { order: refused('must be an integer'), schema: refused('must be an integer') },
  ),
  json('a long match of a repeated group', text('slug', 'a'), { order: READ }),
  json('a long mismatch of a repeated group', text('slug', 'a', '!'), { order: refused('/slug') }),
  json('a long email address', text('email', 'a.', '@'), { order: refused('/email') }),
  json('a long URL', repeated('{"site":"http://', 'a.', ' "}'), { order: refused('/site') }),
  json('escapes past a length rule', text('short', '\\n'), { order: refused('/short') }),
  json('a huge integer', repeated('{"big":', '9', '}'), { wide: refused('/big') }),
  json('long integers', list('other', '9007199254740993'), { wide: READ }, SLOW),
];

const FORMS = [
  form('only separators', repeated('', '&'), { order: TOO_MANY, plain: TOO_MANY }),
  form('countless items', repeated('', 'numbers[]=1&'), { order: TOO_MANY }),
  form('a deep name', repeated('groups', '[a]', '=1'), {
    order: refused('/groups'),
    plain: TOO_DEEP,
  }),
  form('a huge index', repeated('numbers[', '9', ']=1'), { order: refused('without gaps') }),
  form('only spaces', repeated('text=', '+'), { order: READ }),
  form('broken escapes', repeated('text=', '%'), { order: refused('percent-escape') }),
  form(
    'Latin-1 escapes',
    repeated('text=', '%E9'),
    { order: READ },
    { headers: { 'content-type': 'application/x-www-form-urlencoded; charset=ISO-8859-1' } },
  ),
  form(
    'empty structs as JSON text',
    repeated('basket={"lines":[', '{},', '{}]}'),
    { order: [OVER_BUDGET, TOO_DENSE] },
    DENSE,
  ),
];

const part = (name, rest = '') =>
  `--B\r\nContent-Disposition: form-data; name="${name}"${rest}\r\n`;
const FILE = `${part('file', '; filename="f"')}\r\n`;
const END = '\r\n--B--\r\n';
const BROKEN = refused('is not valid multipart');

/** The text stays within the limit on objects, and the file must not buy room for them. */
function cratesAndFile(size) {
  const crates = repeated(`${part('basket')}\r\n{"crates":[`, '{},', '{}]}\r\n')(size / 8);
  return repeated(crates + FILE, 'x', END)(size);
}

const MULTIPART = [
  multipart('one large file', repeated(FILE, 'x', END), { order: READ, plain: READ }),
  multipart('one large text', repeated(`${part('text')}\r\n`, 'x', END), { order: READ }),
  multipart('only boundaries', repeated('', '--B\r\n'), { order: TOO_MANY, plain: TOO_MANY }),
  multipart('one-byte files', repeated('', `${FILE}x\r\n`, '--B--\r\n'), {
    order: TOO_MANY,
    plain: TOO_MANY,
  }),
  multipart('parts with no headers', repeated('', '--B\r\n\r\n\r\n', '--B--\r\n'), {
    order: TOO_MANY,
  }),
  multipart('near boundaries', repeated(FILE, '\r\n--', END), { order: READ }),
  multipart('endless headers', repeated(part('text'), 'a: b\r\n', `\r\n${END}`), {
    order: LONG_HEADERS,
  }),
  multipart('one endless header', repeated(`${part('text')}a: `, 'b', `\r\n\r\n${END}`), {
    order: LONG_HEADERS,
  }),
  multipart('no boundary', repeated('', '\r\n'), { order: BROKEN }),
  multipart(
    'JSON text of empty structs',
    repeated(`${part('basket')}\r\n{"lines":[`, '{},', `{}]}${END}`),
    { order: [OVER_BUDGET, TOO_DENSE] },
    DENSE,
  ),
  multipart(
    'a JSON file of empty structs',
    repeated(`${part('basket', '; filename="f"')}\r\n{"lines":[`, '{},', `{}]}${END}`),
    { order: refused(EXPANDS) },
    DENSE,
  ),
  multipart('empty structs beside a large file', cratesAndFile, { order: OVER_BUDGET }, DENSE),
];

const XML = [
  xml(
    'records',
    repeated('<a>', '<line id="7"><title>Blue mug</title></line>', '</a>'),
    { plain: READ },
    DENSE,
  ),
  xml('empty elements', repeated('<a>', '<b/>', '</a>'), { plain: [READ, TOO_DENSE] }, DENSE),
  xml('attributes', named('<a', ' #=""', '/>'), { plain: READ }, DENSE),
  xml('one long text', repeated('<a>', 'x', '</a>'), { plain: READ }),
  xml('references', repeated('<a>', '&lt;', '</a>'), { plain: READ }, DENSE),
  xml('endless nesting', repeated('', '<a>'), { plain: TOO_DEEP }),
  xml('entity declarations', named('<!DOCTYPE a [', '<!ENTITY # "x">', ']><a/>'), {
    plain: refused('DOCTYPE'),
  }),
];

const GZIP = { headers: { 'content-encoding': 'gzip' } };
const gzipped = (make) => (size) => gzipSync(make(size), { level: 1 });

/** As many copies of one gzip member as fit. */
function members(content) {
  return (size) => {
    const member = gzipSync(content());
    return Buffer.alloc(size - (size % member.length), member);
  };
}

const COMPRESSED = [
  json(
    'gzip of order lines',
    gzipped(list('lines', LINE)),
    { order: READ, plain: READ },
    { ...GZIP, ...DENSE },
  ),
  json(
    'gzip that inflates a thousandfold',
    members(() => Buffer.alloc(MEBIBYTE, ' ')),
    { order: TOO_LARGE, plain: TOO_LARGE },
    GZIP,
  ),
  json(
    'gzip of countless members',
    members(() => ' '),
    { order: refused('is not valid JSON') },
    GZIP,
  ),
  json(
    'deflate that inflates past the limit',
    (size) => deflateSync(Buffer.alloc(size * 11, ' '), { level: 1 }),
    { order: TOO_LARGE },
    { headers: { 'content-encoding': 'deflate' } },
  ),
];

const BY_THE_BYTE = { isByTheByte: true };

// Node takes many seconds to hand over ten million chunks, so only its router gets that many.
const CHUNKED = [
  json(
    'one byte to a chunk',
    text('text', 'a'),
    { order: READ },
    { ...BY_THE_BYTE, hosts: ['node', 'go'] },
  ),
  json(
    'one byte to a chunk, up to 1 MiB',
    text('text', 'a'),
    { order: READ, plain: READ },
    { ...BY_THE_BYTE, hosts: ['node', 'fetch'], limit: MEBIBYTE },
  ),
];

export const CASES = Object.entries({
  'an ordinary body': ORDINARY,
  JSON: JSON_BODIES,
  'a form': FORMS,
  multipart: MULTIPART,
  XML,
  'a compressed body': COMPRESSED,
  'a chunked body': CHUNKED,
}).flatMap(([group, cases]) => cases.map((one) => ({ ...one, name: `${group}: ${one.name}` })));
