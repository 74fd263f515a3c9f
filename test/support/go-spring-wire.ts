// What Go-Spring's tools (go-spring/go-spring at b0d9be32) were seen to send for the go-spring fixture.
import { listen } from './generated.js';

const JSON_TYPE = 'application/json';
const FORM = 'application/x-www-form-urlencoded';
const ZEROS = { name: '', color: 0, blob: '', sizes: [], counts: {} };
const POINT = { x: 1 };

const sent = (value, echo = value) => ({
  line: 'POST /send',
  type: JSON_TYPE,
  body: `${JSON.stringify({ ...value, memo: null })}\n`,
  echo: { ...echo, memo: null },
});

/** Requests of its client, each with what a server that echoes them answers. */
export const THEIR_REQUESTS = [
  sent({}),
  sent({ name: 'Jim' }),
  sent({ color: 2, shade: 'BLUE', blob: 'AP8+' }),
  sent({ color: 0, colors: [1, 0, 2] }),
  sent({ mark: { FieldType: 'Point', Point: POINT } }),
  sent({ points: [POINT, null], places: { a: POINT, b: null } }),
  sent({ rows: [[1], null] }, { rows: [[1], []] }),
  {
    line: 'POST /demand',
    type: JSON_TYPE,
    body: '{"name":"","color":0,"blob":null,"sizes":null,"counts":null}\n',
    echo: ZEROS,
  },
  {
    line: 'POST /submit',
    type: FORM,
    body: 'blob=&color=2&counts=null&point=null%0A&shade=%22BLUE%22',
    echo: { color: 2, shade: 'BLUE', blob: '' },
  },
  {
    line: 'POST /submit',
    type: FORM,
    body: 'blob=AP8%2B&counts=%7B%22a%22%3A1%7D&points=%7B%22x%22%3A1%7D%0A&points=null%0A&shade=null',
    echo: { blob: 'AP8+', counts: { a: 1 }, points: [POINT, null] },
  },
  { line: 'GET /find/a?point=null%0A&shade=null', type: FORM, echo: { name: 'a' } },
  {
    line: 'GET /find/a%20b?colors=1&colors=2&point=%7B%22x%22%3A1%7D%0A&shade=%22BLUE%22',
    type: FORM,
    echo: { name: 'a b', shade: 'BLUE', colors: [1, 2], point: POINT },
  },
  { line: 'GET /nothing', type: JSON_TYPE, echo: null },
];

/** The status, the type and the body with which its server answers, by path. */
const THEIR_RESPONSES = {
  '/send': [
    200,
    JSON_TYPE,
    '{"points":[{"x":1},null],"rows":[[1],null],"places":{"b":null},"memo":null}\n',
  ],
  '/demand': [200, JSON_TYPE, '{"name":"","color":0,"blob":null,"sizes":null,"counts":null}\n'],
  '/submit': [200, JSON_TYPE, '{"shade":"BLUE"}\n'],
  '/find/a': [
    500,
    'text/plain; charset=utf-8',
    'validate error: validate failed on "FindReq.Age"\n',
  ],
  '/nothing': [200, JSON_TYPE, 'null\n'],
  '/names': [200, JSON_TYPE, 'null'],
  '/watch': [
    200,
    'text/event-stream',
    'id: 0\nevent: message\ndata: {"x":0}\n\nretry: 5\ndata: null\n\n',
  ],
  // No blank line follows an event that is no struct.
  '/count': [200, 'text/event-stream', 'data: "0"\ndata: "1"\n'],
};

/** What a client makes of those responses, in their order, as JSON. */
export const READ_BY_CLIENTS = [
  { points: [POINT, null], rows: [[1], []], places: { b: null }, memo: null },
  ZEROS,
  { shade: 'BLUE' },
  '500 Internal Server Error: validate error: validate failed on "FindReq.Age"',
  null,
  [],
  [{ x: 0 }, null],
  ['0', '1'],
];

/** The requests that get those responses. Its server reads an enum's name only in quotes. */
export const SENT_BY_CLIENTS = [
  'POST /send {"memo":null}',
  `POST /demand ${JSON.stringify(ZEROS)}`,
  'POST /submit shade=%22BLUE%22',
  'GET /find/a?shade=%22BLUE%22',
  'GET /nothing',
  'GET /names',
  'GET /watch?count=2',
  'GET /count?count=2',
];

/** Serves its responses, and notes each request. */
export async function replayTheirServer() {
  const received = [];
  const url = await listen(async (req, res) => {
    let body = '';
    for await (const chunk of req) body += chunk;
    received.push(`${req.method} ${req.url} ${body}`.trim());
    const [status, type, text] = THEIR_RESPONSES[req.url.split('?')[0]];
    res.writeHead(status, { 'content-type': type }).end(text);
  });
  return { url, received };
}

const failure = (status, text, line, body?, headers = {}) => ({
  status,
  text,
  line,
  body,
  headers,
});

/** Its client notices an error only by a body that is no JSON. `refuse` is the detail of a 409. */
export const TEXT_ERRORS = [
  failure(400, 'The request is invalid. /age must be at least 18\n', 'POST /send', '{"age":3}'),
  failure(
    400,
    'The request is invalid. /color must be one of 1 (RED), 2 (BLUE)\n',
    'POST /send',
    '{"color":3}',
  ),
  failure(
    400,
    'The request is invalid. /blob is required\n',
    'POST /demand',
    '{"name":"","color":0,"sizes":[],"counts":{}}',
  ),
  failure(400, 'The request is invalid. /count must be greater than 0\n', 'GET /watch?count=0'),
  failure(409, 'taken\n', 'POST /send', '{}', { refuse: 'taken' }),
  failure(409, 'Error: {}\n', 'POST /send', '{}', { refuse: '{}' }),
  failure(500, 'Internal Server Error\n', 'POST /send', '{"name":"crash"}'),
  failure(404, 'No route has this path.\n', 'GET /none'),
  failure(405, 'This path takes POST.\n', 'GET /send'),
];

/** `send` is `fetch`, or a fetch handler. */
export async function answerTo(url, { line, type = JSON_TYPE, body, headers }, send = fetch) {
  const [method, path] = line.split(' ');
  const response = await send(
    new Request(url + path, { method, body, headers: { 'content-type': type, ...headers } }),
  );
  return {
    status: response.status,
    type: response.headers.get('content-type'),
    text: await response.text(),
  };
}
