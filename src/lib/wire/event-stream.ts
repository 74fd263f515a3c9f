export interface ServerEvent {
  readonly name: string;
  readonly data: string;
}

/** The text of a response, as it arrives. */
async function* streamText(response: Response): AsyncGenerator<string> {
  const body = response.body as ReadableStream<Uint8Array> | AsyncIterable<Uint8Array> | null;
  // React Native has no streams: its `fetch` resolves once the response is complete.
  if (!body) {
    yield await response.text();
    return;
  }
  const decoder = new TextDecoder();
  const chunks = 'getReader' in body ? chunksOf(body) : body;
  for await (const chunk of chunks) yield decoder.decode(chunk, { stream: true });
}

/** Not every browser can iterate a stream. */
async function* chunksOf(stream: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
  const source = stream.getReader();
  for (let chunk = await source.read(); !chunk.done; chunk = await source.read()) yield chunk.value;
}

/** The lines of a response, however its chunks cut through line ends. */
async function* streamLines(response: Response): AsyncGenerator<string> {
  let unfinished = '';
  let followsReturn = false;
  for await (const text of streamText(response)) {
    if (text === '') continue;
    const lines = text.slice(followsReturn && text[0] === '\n' ? 1 : 0).split(/\r\n|\r|\n/);
    followsReturn = text.endsWith('\r');
    lines[0] = unfinished + (lines[0] ?? '');
    unfinished = lines.pop() ?? '';
    yield* lines;
  }
}

/**
 * Parses `text/event-stream` as the HTML standard does. An unfinished last event is dropped. With
 * `byLine` each line of data ends its event, since Go-Spring sends a blank line only after a struct.
 */
export async function* serverEvents(
  response: Response,
  byLine = false,
): AsyncGenerator<ServerEvent> {
  let name = '';
  let data: string[] = [];
  for await (const line of streamLines(response)) {
    const colon = line.includes(':') ? line.indexOf(':') : line.length;
    const value = line.slice(colon + (line[colon + 1] === ' ' ? 2 : 1));
    const field = line.slice(0, colon);
    if (field === 'data') data.push(value);
    else if (field === 'event') name = value;
    if (line === '' || (byLine && field === 'data')) {
      if (data.length > 0) yield { name, data: data.join('\n') };
      name = '';
      data = [];
    }
  }
}
