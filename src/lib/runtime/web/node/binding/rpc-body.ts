import type { RawBody } from '../../../../wire/route.js';
import { toRawBody } from '../../core/body.js';
import { formatOf, type BodyFormat } from '../../core/media-type.js';
import type { RpcCall } from '../../core/rpc-call.js';
import type { NodeContext } from '../http/node-context.js';
import { flatten } from './nesting.js';
import { parserFor, runParser, type BodyParser, type BodyParsers } from './parsers.js';
import { Parsed, readBody, readEarlier, type Content } from './read-body.js';

/** Reads the body of a request to a generated route, and hands it or the failure to `call`. */
export function readRpcBody(
  { req, shared }: NodeContext,
  parsers: BodyParsers,
  call: RpcCall,
): void {
  const { settings } = shared;
  const type = req.headers['content-type'] ?? '';
  const format = parserFor(parsers, type) ?? formatOf(type);
  const limit = format === 'multipart' ? settings.multipartLimit : settings.bodyLimit;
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

function parseContent(
  content: Buffer | Parsed,
  format: BodyFormat | BodyParser,
  type: string,
): RawBody | Promise<RawBody> {
  if (typeof format === 'function') {
    return runParser(format, content, type).then((json) => ({ kind: 'parsed', json }));
  }
  if (content instanceof Parsed) {
    if (format === 'multipart') throw readEarlier();
    const { value } = content;
    if (format === 'json') return { kind: 'parsed', json: value };
    return { kind: 'form', fields: flatten(value) };
  }
  return toRawBody(content, format, type);
}
