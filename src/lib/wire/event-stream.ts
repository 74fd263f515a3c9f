export interface ServerEvent {
  readonly name: string;
  readonly data: string;
}

/** The lines of a stream, however its chunks cut through line ends and characters. */
async function* streamLines(body: ReadableStream<Uint8Array>): AsyncGenerator<string> {
  const source = body.getReader();
  const decoder = new TextDecoder();
  let unfinished = '';
  let followsReturn = false;
  for (let chunk = await source.read(); !chunk.done; chunk = await source.read()) {
    const text = decoder.decode(chunk.value, { stream: true });
    if (text === '') continue;
    const lines = text.slice(followsReturn && text[0] === '\n' ? 1 : 0).split(/\r\n|\r|\n/);
    followsReturn = text.endsWith('\r');
    lines[0] = unfinished + (lines[0] ?? '');
    unfinished = lines.pop() ?? '';
    yield* lines;
  }
}

/** Parses `text/event-stream` as the HTML standard does. An unfinished last event is dropped. */
export async function* serverEvents(body: ReadableStream<Uint8Array>): AsyncGenerator<ServerEvent> {
  let name = '';
  let data: string[] = [];
  for await (const line of streamLines(body)) {
    if (line === '') {
      if (data.length > 0) yield { name, data: data.join('\n') };
      name = '';
      data = [];
      continue;
    }
    const colon = line.includes(':') ? line.indexOf(':') : line.length;
    const value = line.slice(colon + (line[colon + 1] === ' ' ? 2 : 1));
    const field = line.slice(0, colon);
    if (field === 'data') data.push(value);
    else if (field === 'event') name = value;
  }
}
