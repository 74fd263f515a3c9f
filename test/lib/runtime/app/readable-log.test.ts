import { expect, test } from 'vitest';
import { readable } from '../../../../src/lib/runtime/app/readable-log.js';

function shown(entry) {
  const lines = [];
  const log = readable({ write: (line) => lines.push(line) });
  log.write(JSON.stringify({ level: 30, time: 0, name: 'http', ...entry }));
  return lines.join('').replace(/^\S+ /, '');
}

test("a request's fields are left out only where the message has them", () => {
  const request = { method: 'GET', path: '/a', status: 200, duration: 1.5, requestId: 'r' };
  expect(shown({ ...request, msg: 'GET /a 200 1.5 ms' })).toBe(
    'INFO  http: GET /a 200 1.5 ms requestId=r\n',
  );
  expect(shown({ ...request, msg: 'slow' })).toContain(
    'slow method=GET path=/a status=200 duration=1.5',
  );
});
