// The constant that tells the runtime how a client calls one rpc.
import { quote, writeList } from '../../emit/typescript-syntax.js';
import type { Entries, Parameter, Request, Rpc, TextEncoding } from '../../idl/model.js';
import { typeOfComposite } from '../../idl/types.js';
import { fromText } from './bindings.js';
import { errorNames } from './errors.js';
import type { Module } from './module.js';
import { bodyFormat, bodyWriter, hasPlainResponse, JSON_TYPE, writeResponses } from './payloads.js';
import { alternativesText } from './schemes.js';
import { isFilePart, resultText } from './type-text.js';
import { readFunction, writeFunction } from './value-codecs.js';

export function writeEndpoint(module: Module, rpc: Rpc, name: string): void {
  const { out } = module;
  const { request, service, auth } = rpc;
  const stem = name.replace(/Rpc(?=\$*$)/, '');
  out.gap();
  out.block(
    `const ${name}: ${module.rt('Endpoint')}<${resultText(module, rpc, 'read')}> = {`,
    () => {
      if (service) out.line(`service: ${quote(service.name)},`);
      out.line(`name: ${quote(rpc.name)},`);
      out.line(`method: ${quote(rpc.method)},`);
      out.line(`path: ${quote(rpc.path)},`);
      if (rpc.timeout) out.line(`timeout: ${rpc.timeout},`);
      if (auth) {
        writeList(out, `auth: ${module.rt('credentials')}(`, alternativesText(module, auth), '),');
      }
      if (request) out.block('request: {', () => writeRequest(module, rpc, request, stem), '},');
      const hasFile = request?.parameters.some(({ encoding }) => encoding.format === 'file');
      if (hasFile) out.line(`hold: ${module.rt('holdSources')},`);
      if (rpc.stream && module.project.api.hasLineEvents) out.line('hasLineEvents: true,');
      writeAnswers(module, rpc, stem);
    },
    '};',
  );
}

function writeAnswers(module: Module, rpc: Rpc, stem: string): void {
  const { out } = module;
  const { response, errors } = rpc;
  if (!hasPlainResponse(rpc)) {
    const types = new Set(rpc.responses.flatMap(({ body }) => body?.mediaTypes ?? []));
    const accept = quote([...types].join(', ') || JSON_TYPE);
    const writeArguments = (): void => {
      out.line(`${accept},`);
      writeResponses(module, rpc, stem);
    };
    out.block(`responses: ${module.rt('responses')}(`, writeArguments, '),');
  } else if (response) {
    out.line(`response: ${readFunction(module, response)},`);
    if (module.project.holdsBigint(response)) out.line('exact: true,');
  }
  if (errors.length > 0) {
    writeList(out, `errors: ${module.rt('declaredErrors')}(`, errorNames(module, errors), '),');
  }
}

function writeRequest(module: Module, rpc: Rpc, request: Request, stem: string): void {
  const { out } = module;
  const { body, isWrapped } = request;
  const isForm = body?.kind === 'form' || body?.kind === 'multipart';
  out.line(`read: ${readFunction(module, typeOfComposite(request.type))},`);
  if (isForm) {
    out.line(`body: ${quote(body.kind)},`);
  } else if (body?.field) {
    const properties = [
      `key: ${quote(body.field.jsonName)}`,
      `format: ${bodyFormat(module, body, `${stem}Body`)}`,
    ];
    writeList(out, 'whole: { ', [...properties, ...(isWrapped ? ['isRequest: true'] : [])], ' },');
  } else if (body) {
    out.line(`body: ${bodyWriter(module, body, `${stem}Body`)},`);
    const [type = JSON_TYPE] = body.mediaTypes;
    if (type !== JSON_TYPE) out.line(`type: ${quote(type)},`);
  }
  const placed = request.parameters.filter((parameter) => parameter.in !== 'body' || isForm);
  if (placed.length === 0) return;
  const writeAll = (): void => placed.forEach((each) => writePlacement(module, rpc, request, each));
  out.block('placements: [', writeAll, '],');
}

function writePlacement(module: Module, rpc: Rpc, request: Request, parameter: Parameter): void {
  const { field, in: source, name, encoding } = parameter;
  const entries = encoding.hasBrackets ? parameter.entries : undefined;
  const isAppended = encoding.hasBrackets && encoding.isList;
  const properties = [
    `key: ${quote(field.jsonName)}`,
    `in: ${quote(source)}`,
    `name: ${quote(isAppended ? `${name}[]` : name)}`,
    ...(entries ? [`entries: ${entriesText(module, entries)}`] : spellingOf(module, encoding)),
  ];
  if (encoding.separator) properties.push(`separator: ${quote(encoding.separator)}`);
  if (isFilePart(request, parameter)) properties.push('isFile: true');
  if (encoding.format === 'file') {
    const type = parameter.mediaTypes.find((each) => !each.includes('*'));
    properties.push(`toPart: ${module.rt('filePart')}(${type === undefined ? '' : quote(type)})`);
  }
  const follows = source === 'path' ? textBefore(rpc, name) : undefined;
  if (follows !== undefined) properties.push(`follows: ${quote(follows)}`);
  writeList(module.out, '{ ', properties, ' },');
}

function spellingOf(module: Module, encoding: TextEncoding): string[] {
  const { format, isList, type } = encoding;
  if (format !== 'json' && format !== 'union' && !encoding.isQuoted) return [];
  let write = writeFunction(module, type);
  if (format === 'union') {
    write = `${module.rt('withBareStrings')}(${write}, ${fromText(module, encoding)})`;
  }
  return [`${isList ? 'jsonItems' : 'json'}: ${write}`];
}

function entriesText(module: Module, entries: Entries): string {
  if (entries.kind === 'map') return objectText(spellingOf(module, entries.item));
  const pairs = [...entries.fields]
    .map(([key, encoding]) => [key, spellingOf(module, encoding)] as const)
    .filter(([, spelling]) => spelling.length > 0)
    .map(([key, spelling]) => `.set(${quote(key)}, ${objectText(spelling)})`);
  return pairs.length === 0 ? '{}' : `new Map()${pairs.join('')}`;
}

function objectText(properties: readonly string[]): string {
  return properties.length === 0 ? '{}' : `{ ${properties.join(', ')} }`;
}

/** What stands between a parameter and an earlier one in its segment. */
function textBefore({ segments }: Rpc, name: string): string | undefined {
  for (const { parts = [] } of segments) {
    const index = parts.findIndex(({ kind, text }) => kind === 'parameter' && text === name);
    if (index >= 2) return parts[index - 1]?.text;
  }
  return undefined;
}
