import { once } from 'node:events';
import { EventStream } from '../../core/event-stream.js';
import type { NodeContext } from '../http/node-context.js';
import { toJson } from '../rendering/values.js';

/**
 * One event of `ctx.sse`.
 *
 * @example
 * yield { id: order.id, event: 'order', data: order };
 */
export interface ServerEvent {
  /** A string is sent as it is, and anything else as JSON. */
  readonly data?: unknown;
  /** The name that the client listens for, in place of `message`. */
  readonly event?: string | undefined;
  /** Comes back as `ctx.lastEventId` when the client reconnects. */
  readonly id?: string | number | undefined;
  /** Milliseconds that the client waits before it reconnects. */
  readonly retry?: number | undefined;
}

type Events = AsyncIterable<ServerEvent | string> | Iterable<ServerEvent | string>;

export type EventSource = Events | ((signal: AbortSignal) => Events | Promise<Events>);

const MEMBERS = ['data', 'event', 'id', 'retry'];

/** Resolves when the response is over, even if the source is still waiting for something. */
export async function sendEvents(context: NodeContext, source: EventSource): Promise<void> {
  const { signal } = context;
  const stream = new EventStream(context);
  // An EventSource counts as open only once it has the headers.
  stream.start();
  const open = (): unknown => (typeof source === 'function' ? source(signal) : source);
  const done = stream.run(open, toFrame).catch((error) => context.fail(error));
  if (!signal.aborted) await Promise.race([done, once(signal, 'abort')]);
}

function toFrame(given: ServerEvent | string): string {
  const { data, event, id, retry } = toEvent(given);
  let frame = field('id', id) + field('event', event);
  if (retry !== undefined) {
    if (!Number.isSafeInteger(retry) || retry < 0) {
      throw new RangeError(`An event's retry must be whole milliseconds, not ${String(retry)}`);
    }
    frame += field('retry', retry);
  }
  // A client drops an event that has no data, even a named one.
  if (data !== undefined || event !== undefined) {
    const text = typeof data === 'string' || data === undefined ? (data ?? '') : toJson(data);
    for (const line of text.split(/\r\n|\r|\n/)) frame += `data: ${line}\n`;
  }
  return `${frame}\n`;
}

function toEvent(given: ServerEvent | string): ServerEvent {
  if (typeof given === 'string') return { data: given };
  const isObject = typeof given === 'object' && given !== null;
  if (isObject && Object.keys(given).every((key) => MEMBERS.includes(key))) return given;
  throw new TypeError('An event is a string or { data, event, id, retry }. Put values in data.');
}

function field(name: string, value: string | number | undefined): string {
  if (value === undefined) return '';
  if (/[\r\n\0]/.test(String(value))) throw new TypeError(`An event's ${name} must be one line`);
  return `${name}: ${value}\n`;
}
