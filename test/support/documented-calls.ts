// Calls a server as its OpenAPI document says to, and holds each response against that document.
import { expect } from 'vitest';
import { jsonText } from '../../src/lib/tools/codegen/openapi/json.js';
import { valuesIn } from './idl-serve.js';

const SEPARATORS = { form: ',', simple: ',', spaceDelimited: ' ', pipeDelimited: '|' };

/** The headers that these tests' contracts declare, and no server adds by itself. */
const DECLARABLE =
  /^(x-(one|many|total)|etag|link|set-cookie|www-authenticate|content-disposition)$/;

const textOf = (value) => (typeof value === 'object' ? jsonText(value) : String(value));
const concrete = (mediaType) => mediaType.split(',')[0].replaceAll('*', 'any');

/** The pairs of a query or a form, by the rules of OpenAPI's `style`. */
function pairsOf(name, value, { style = 'form', explode = style === 'form' } = {}) {
  if (style === 'deepObject') {
    return Object.entries(value).flatMap(([key, item]) => pairsOf(`${name}[${key}]`, item));
  }
  if (!Array.isArray(value)) return [[name, textOf(value)]];
  if (explode) return value.map((item) => [name, textOf(item)]);
  return [[name, value.map(textOf).join(SEPARATORS[style])]];
}

function formOf(mediaType, { schema, encoding = {} }) {
  const form = mediaType === 'multipart/form-data' ? new FormData() : new URLSearchParams();
  for (const [name, property] of Object.entries(schema.properties)) {
    if ((property.items ?? property).format === 'binary') {
      const type = concrete(encoding[name]?.contentType ?? '*/*');
      form.append(name, new Blob(['content'], { type }), 'a.bin');
    } else if (property.examples) {
      for (const pair of pairsOf(name, property.examples[0], encoding[name])) form.append(...pair);
    }
  }
  return form;
}

function bodyOf({ content }) {
  const [[mediaType, media]] = Object.entries(content);
  if (/form-data|urlencoded/.test(mediaType)) return { body: formOf(mediaType, media) };
  const { example, schema } = media;
  const type = concrete(mediaType);
  if (schema.format === 'binary') return { type, body: 'content' };
  if (example === undefined) return {};
  return { type, body: mediaType.endsWith('json') ? JSON.stringify(example) : example };
}

function credentialsOf(document, requirement = {}) {
  return Object.keys(requirement).map((name) => {
    const scheme = document.components.securitySchemes[name];
    const shown = /as in `(.*)`/.exec(scheme.description ?? '')?.[1];
    if (scheme.type === 'apiKey') {
      return { in: scheme.in, name: scheme.name, example: shown ?? 'a' };
    }
    const example = scheme.scheme === 'basic' ? 'Basic YTpi' : 'Bearer a';
    return { in: 'header', name: 'Authorization', example };
  });
}

/** The request that the operation's examples make, with the credentials of `requirement`. */
export function requestFor(document, { path, method, operation }, requirement) {
  const headers = new Headers();
  const query = new URLSearchParams();
  const cookies = [];
  let target = path;
  for (const parameter of [
    ...(operation.parameters ?? []),
    ...credentialsOf(document, requirement),
  ]) {
    const {
      name,
      content,
      style = /path|header/.test(parameter.in) ? 'simple' : 'form',
    } = parameter;
    const example = content ? JSON.stringify(Object.values(content)[0].example) : parameter.example;
    if (example === undefined) continue;
    for (const [key, text] of pairsOf(name, example, { ...parameter, style })) {
      if (parameter.in === 'path') target = target.replace(`{${key}}`, encodeURIComponent(text));
      if (parameter.in === 'query') query.append(key, text);
      if (parameter.in === 'header') headers.set(key, text);
      if (parameter.in === 'cookie') cookies.push(`${key}=${encodeURIComponent(text)}`);
    }
  }
  if (cookies.length > 0) headers.set('cookie', cookies.join('; '));
  const { type, body } = operation.requestBody ? bodyOf(operation.requestBody) : {};
  if (type) headers.set('content-type', type);
  const init = { method: method.toUpperCase(), headers, body, redirect: 'manual' };
  return { target: `${target}?${query}`, init };
}

/** A header's text as the JSON value that its schema speaks of. */
function headerValue(text, schema, document) {
  const { type, items } = document.components.schemas[schema.$ref?.split('/').at(-1)] ?? schema;
  if (type === 'array') {
    return text.split(',').map((item) => headerValue(item.trim(), items, document));
  }
  return type !== 'string' && /^(-?[\d.e]+|true|false)$/.test(text) ? JSON.parse(text) : text;
}

/** `checker` is the document's `schemaChecker`. */
export async function expectDocumented(response, { responses }, document, checker) {
  const { status, headers } = response;
  const text = await response.text();
  const why = `${response.url} ${status} ${text}`;
  const listed = responses[status] ?? responses[`${String(status)[0]}XX`] ?? responses.default;
  if (status < 400) expect(responses, why).toHaveProperty([status]);
  const described = document.components.responses?.[listed.$ref?.split('/').at(-1)] ?? listed;

  for (const [name, { required, schema }] of Object.entries(described.headers ?? {})) {
    if (required) expect(headers.has(name), `${why}: ${name}`).toBe(true);
    if (!headers.has(name)) continue;
    const choices = schema.anyOf ?? [schema];
    const fits = (each) => checker(each)(headerValue(headers.get(name), each, document));
    expect(choices.some(fits), `${why}: ${name}: ${headers.get(name)}`).toBe(true);
  }
  const named = Object.keys(described.headers ?? {}).map((name) => name.toLowerCase());
  for (const name of [...headers.keys()].filter((each) => DECLARABLE.test(each))) {
    expect(named, why).toContain(name);
  }

  const mediaType = headers.get('content-type')?.replace(/;.*/, '');
  if (!mediaType) {
    if (described.content) expect(described.description, why).toMatch(/no body/);
    return;
  }
  const keys = [mediaType, mediaType.replace(/\/.*/, '/*'), '*/*'];
  const media = keys.map((key) => described.content?.[key]).find(Boolean);
  expect(media, `${why}: ${mediaType}`).toBeDefined();
  if (media.schema.format === 'binary') return;
  const values = /json$|event-stream/.test(mediaType) ? valuesIn(text) : [text];
  for (const value of values) expect(checker(media.schema)(value), why).toBe(true);
}
