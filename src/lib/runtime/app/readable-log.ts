import type { DestinationStream } from 'pino';

const LEVELS = new Map(
  Object.entries({ 10: 'TRACE', 20: 'DEBUG', 30: 'INFO', 40: 'WARN', 50: 'ERROR', 60: 'FATAL' }),
);
/** The start of the line has these, or they are the same on every line. */
const LEFT_OUT = new Set(['level', 'time', 'name', 'msg', 'pid', 'hostname']);
/** The access log's message starts with these. */
const REQUEST_FIELDS = ['method', 'path', 'status', 'duration'];

interface Entry extends Record<string, unknown> {
  readonly level: number;
  readonly time: number;
  readonly err?: { readonly stack?: unknown } | null;
}

/** Turns pino's JSON into lines for a person at a terminal. */
export function readable(destination: DestinationStream): DestinationStream {
  return { write: (line) => destination.write(format(JSON.parse(line) as Entry)) };
}

function format(entry: Entry): string {
  const stack = typeof entry.err?.stack === 'string' ? entry.err.stack.split('\n') : [];
  const request = REQUEST_FIELDS.map((key) => String(entry[key])).join(' ');
  const repeated = String(entry.msg).startsWith(request) ? REQUEST_FIELDS : [];
  const fields = Object.entries(entry)
    .filter(([key]) => !repeated.includes(key))
    .filter(([key]) => !LEFT_OUT.has(key) && (key !== 'err' || stack.length === 0))
    .map(([key, value]) => `${key}=${show(value, /\s|^$/)}`);
  const time = new Date(entry.time).toTimeString().slice(0, 8);
  const level = (LEVELS.get(String(entry.level)) ?? '').padEnd(5);
  const head = [time, level, `${show(entry.name)}:`, show(entry.msg ?? ''), ...fields].join(' ');
  return [head, ...stack.map((line) => `  ${line}`)]
    .map((line) => `${withoutControls(line)}\n`)
    .join('');
}

function show(value: unknown, needsQuotes?: RegExp): string {
  return typeof value === 'string' && !needsQuotes?.test(value) ? value : JSON.stringify(value);
}

/** What a client sent must neither forge a line nor steer the terminal. */
function withoutControls(text: string): string {
  return text.replace(
    /\p{Cc}/gu,
    (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}
