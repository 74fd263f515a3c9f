import type { Rpc } from '../../idl/model.js';
import { capitalized } from '../../../base/casing.js';
import { CodeWriter } from '../../emit/code-writer.js';
import type { Project } from './project.js';
import { quote, writeKeyed } from './syntax.js';

/** Where each rpc and its fields travel, for the server and the client alike. */
export function emitEndpoints({ api, names }: Project): string {
  const out = new CodeWriter('\t');
  for (const rpc of api.rpcs) {
    out.gap();
    out.block(`var ${names.endpoint(rpc)} = &endpoint{`, () => writeEndpoint(out, rpc));
  }
  return out.toString();
}

function writeEndpoint(out: CodeWriter, { method, path, request, timeout }: Rpc): void {
  const pairs: [string, string][] = [
    ['method', quote(method)],
    ['path', quote(path)],
  ];
  if (request?.contentType) pairs.push(['body', `${request.contentType}Body`]);
  if (timeout) pairs.push(['timeout', `${timeout} * time.Millisecond`]);
  writeKeyed(out, pairs);

  const bindings = (request?.parameters ?? [])
    .filter(
      ({ field, in: source, name }) =>
        source !== 'body' || name !== field.jsonName || name.includes('['),
    )
    .map(({ field, in: source, name }) => {
      return `{key: ${quote(field.jsonName)}, in: in${capitalized(source)}, name: ${quote(name)}},`;
    });
  if (bindings.length > 0) out.block('bindings: []binding{', () => out.lines(bindings), '},');
}
