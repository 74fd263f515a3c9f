import { toProblem } from './api-error.js';
import { mergeHeaders, type CallOptions } from './client-options.js';
import { serverEvents } from './event-stream.js';
import { Exchange, type AnyClient, type Endpoint } from './exchange.js';
import { intercepted } from './interceptors.js';
import { DecodeError } from './issues.js';
import { parseJson } from './json.js';
import { readPayload, readWhole, type Received, type ResponseSpec } from './payload.js';

/** The names that servers give to events that only keep the connection open. */
const KEEP_ALIVE = /^(ping|heartbeat|keep-?alive)$/i;

export function call<Result = void>(
  client: AnyClient,
  endpoint: Endpoint<Result>,
  input: unknown,
  given: CallOptions = {},
): Promise<Result> {
  return throughInterceptors(client, endpoint, input, given, async (options) => {
    const exchange = new Exchange(client, endpoint, options);
    const { responses } = endpoint;
    try {
      const response = await exchange.send(input, responses?.accept ?? 'application/json');
      if (!responses) return readJson(endpoint, await response.text());
      return await responses.read(response.status, receivedOf(response, exchange));
    } catch (error) {
      if (exchange.isStreaming) exchange.close(true);
      throw exchange.explain(error);
    } finally {
      if (exchange.isStreaming) exchange.stopTimer();
      else exchange.close(false);
    }
  }) as Promise<Result>;
}

/** Sends the request at the first `next()`. Leaving the loop closes the connection. */
export async function* callStream<Event>(
  client: AnyClient,
  endpoint: Endpoint<Event>,
  input: unknown,
  given: CallOptions = {},
): AsyncGenerator<Event, void, undefined> {
  const opened: { exchange?: Exchange; response?: Response } = {};
  try {
    await throughInterceptors(client, endpoint, input, given, async (options) => {
      opened.exchange?.close(true);
      const exchange = (opened.exchange = new Exchange(client, endpoint, options));
      opened.response = await exchange.send(input, 'text/event-stream').catch((error: unknown) => {
        throw exchange.explain(error);
      });
      exchange.stopTimer();
    });
    const { exchange, response } = opened;
    if (!exchange || !response || response.status === 204) return;
    const { headers } = response;
    const type = headers.get('content-type') ?? 'untyped';
    if (!/^text\/event-stream\b/i.test(type)) {
      throw new DecodeError([{ pointer: '', detail: `must be an event stream, not ${type}` }]);
    }
    for await (const { name, data } of serverEvents(response, endpoint.hasLineEvents)) {
      exchange.throwIfAborted();
      if (name === 'error') {
        const problem = toProblem(data, 500, 'Error');
        throw await exchange.errorFor({ problem, headers, text: data, isEvent: true });
      }
      if (data !== '' && !KEEP_ALIVE.test(name)) yield readJson(endpoint, data);
    }
  } catch (error) {
    throw opened.exchange ? opened.exchange.explain(error) : error;
  } finally {
    opened.exchange?.close(true);
  }
}

async function throughInterceptors(
  { intercept = [] }: AnyClient,
  { service, name, hold }: Endpoint<unknown>,
  request: unknown,
  options: CallOptions,
  attempt: (options: CallOptions) => Promise<unknown>,
): Promise<unknown> {
  const release = hold?.(request);
  try {
    if (intercept.length === 0) return await attempt(options);
    const headers = new Headers();
    mergeHeaders(headers, options.headers);
    const outgoing = { service, rpc: name, request, headers, signal: options.signal };
    return await intercepted(intercept, outgoing as never, () => attempt({ ...options, headers }));
  } catch (error) {
    release?.();
    throw error;
  }
}

function readJson<Result>({ response, exact }: Endpoint<Result>, text: string): Result {
  if (!response) return undefined as Result;
  return readWhole(text === '' ? undefined : parseJson(text, exact), response);
}

function receivedOf(response: Response, exchange: Exchange): Received {
  return {
    headers: response.headers,
    text: () => response.text(),
    stream: () => streamUntilClosed(response, exchange),
  };
}

/** The caller's signal holds until a file has been read. */
function streamUntilClosed(response: Response, exchange: Exchange): ReadableStream<Uint8Array> {
  const reader = (response.body as ReadableStream<Uint8Array> | null)?.getReader();
  exchange.isStreaming = true;
  return new ReadableStream<Uint8Array>(
    {
      async pull(controller): Promise<void> {
        try {
          const next = await reader?.read();
          if (next?.value) return controller.enqueue(next.value);
          // Where `fetch` has no streams, the whole body has come already.
          if (!reader) controller.enqueue(new Uint8Array(await response.arrayBuffer()));
          controller.close();
        } catch (error) {
          controller.error(exchange.explain(error));
        }
        exchange.close(false);
      },
      cancel: () => exchange.close(true),
    },
    { highWaterMark: 0 },
  );
}

/** With several, the result is `{ status, body }`. */
export function responses(
  accept: string,
  ...specs: ResponseSpec[]
): NonNullable<Endpoint<unknown>['responses']> {
  const statuses = specs.map(({ status }) => status);
  return {
    statuses,
    accept,
    async read(status, received) {
      const [only, second] = specs;
      if (only && !second) return readPayload(only, received);
      const spec = specs.find((each) => each.status === status);
      if (spec) return { status, body: await readPayload(spec, received) };
      await received.text();
      throw new DecodeError([
        { pointer: '/status', detail: `must be ${statuses.join(' or ')}, not ${status}` },
      ]);
    },
  };
}
