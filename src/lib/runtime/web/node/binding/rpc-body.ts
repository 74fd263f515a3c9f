import type { RawBody } from '../../../../wire/route.js';
import { formatFor, limitFor, toRawBody } from '../../core/body.js';
import type { BodyFormat } from '../../core/media-type.js';
import { toFileBody } from '../../core/raw-body.js';
import type { RpcCall } from '../../core/rpc-call.js';
import type { NodeContext } from '../http/node-context.js';
import { fileSourceOf } from './file-source.js';
import { flatten } from './nesting.js';
import { parserFor, runParser, type BodyParser, type BodyParsers } from './parsers.js';
import { Parsed, readBody, readEarlier, type Content } from './read-body.js';

/** Reads the body of a request to a generated route, and hands it or the failure to `call`. */
export function readRpcBody(context: NodeContext, parsers: BodyParsers, call: RpcCall): void {
  const { req, shared } = context;
  const { route } = call;
  if (route.rawBody === 'file') return streamFile(context, call);
  const type = req.headers['content-type'] ?? '';
  const format = (route.rawBody ? undefined : parserFor(parsers, type)) ?? formatFor(route, type);
  const limit = limitFor(route, format, shared.settings);
  const fail = (error: unknown): void => call.fail(error);

  function receive(content: Content): void {
    if (content === undefined || typeof format === 'object') return call.receive(undefined);
    let body: RawBody | Promise<RawBody>;
    try {
      body = parseContent(content, format, type);
    } catch (error) {
      return fail(error);
    }
    if (body instanceof Promise) body.then((parsed) => call.receive(parsed), fail);
    else call.receive(body);
  }

  readBody(req, limit, typeof format === 'object' ? format : undefined, receive, fail);
}

function streamFile(context: NodeContext, call: RpcCall): void {
  let body: RawBody;
  try {
    body = toFileBody(fileSourceOf(context), limitFor(call.route, 'file', context.shared.settings));
  } catch (error) {
    return call.fail(error);
  }
  call.receive(body);
}

function parseContent(
  content: Buffer | Parsed,
  format: BodyFormat | 'text' | BodyParser,
  type: string,
): RawBody | Promise<RawBody> {
  if (typeof format === 'function') {
    return runParser(format, content, type).then((json) => ({ kind: 'parsed', json }));
  }
  if (content instanceof Parsed) {
    const { value } = content;
    if (format === 'text' && typeof value === 'string') return { kind: 'text', text: value };
    if (format === 'multipart' || format === 'text') throw readEarlier();
    if (format === 'json') return { kind: 'parsed', json: value };
    return { kind: 'form', fields: flatten(value) };
  }
  return toRawBody(content, format, type);
}
