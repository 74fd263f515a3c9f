// Gives the same values to Ajv, with a document's own schemas, and to the decoder of its import.
import addFormats from 'ajv-formats';
import Ajv from 'ajv/dist/2020.js';
import { compile } from '../../src/lib/tools/idl/compile.js';
import { typeName } from '../../src/lib/tools/idl/types.js';
import { operationAt, resolved } from './imported.js';
import { loadRoutes } from './load-routes.js';
import { mutated, randomOf, valueFor } from './schema-values.js';

const FORMATS = ['date', 'date-time', 'uuid', 'email', 'uri', 'byte', 'int32'];
const SUBSCHEMAS = ['items', 'additionalProperties', 'not', 'propertyNames'];
const LISTS = ['allOf', 'anyOf', 'oneOf', 'prefixItems'];
const SEPARATORS = {
  csv: ',',
  pipes: '|',
  ssv: ' ',
  form: ',',
  simple: ',',
  pipeDelimited: '|',
  spaceDelimited: ' ',
};

/** Ajv's check for a schema of the document, with OpenAPI's own keywords as JSON Schema. */
function checkerFor(document, hidden) {
  const options = {
    strict: false,
    logger: false,
    ownProperties: true,
    inlineRefs: false,
    validateSchema: false,
  };
  const ajv = addFormats(new Ajv({ ...options, code: { optimize: false } }), FORMATS);
  const ids = new Map();
  const isHidden = (schema) => schema?.[hidden] ?? resolved(document, schema)?.[hidden];

  function refer($ref) {
    if (!ids.has($ref)) {
      ids.set($ref, `urn:schema:${ids.size}`);
      const keys = $ref
        .split('/')
        .slice(1)
        .map((key) => key.replaceAll('~1', '/'));
      ajv.addSchema(
        translate(
          keys.reduce((holder, key) => holder[key], document),
          $ref,
        ),
        ids.get($ref),
      );
    }
    return ids.get($ref);
  }

  /** The properties that are hidden, in a schema and in all that it combines. */
  function hiddenKeys(written) {
    const { properties = {}, allOf = [] } = resolved(document, written);
    return [
      ...Object.keys(properties).filter((key) => isHidden(properties[key])),
      ...allOf.flatMap(hiddenKeys),
    ];
  }

  function translate(written, home, whole = written) {
    if (typeof written !== 'object') return written;
    const isMark = (member) => member.nullable && !member.type && !member.$ref;
    const {
      nullable = written['x-nullable'] ?? written.allOf?.some(isMark),
      $recursiveRef,
      ...schema
    } = written;
    for (const key of [
      '$recursiveAnchor',
      'id',
      'example',
      'examples',
      'discriminator',
      'schema',
    ]) {
      delete schema[key];
    }
    if (typeof schema.required === 'boolean') delete schema.required;
    if (schema.$ref ?? $recursiveRef) schema.$ref = refer(schema.$ref ?? home);
    for (const key of SUBSCHEMAS.filter((each) => each in schema)) {
      schema[key] = translate(schema[key], home);
    }
    for (const key of LISTS.filter((each) => each in schema)) {
      const isNull = (member) =>
        key !== 'allOf' && member.nullable && Object.keys(member).length === 1;
      schema[key] = schema[key].map((member) =>
        isNull(member)
          ? { type: 'null' }
          : translate(member, home, key === 'allOf' ? whole : member),
      );
    }
    for (const [flag, bound] of [
      ['exclusiveMinimum', 'minimum'],
      ['exclusiveMaximum', 'maximum'],
    ]) {
      if (schema[flag] === true) schema[flag] = schema[bound];
      if (schema[flag] === false) delete schema[flag];
    }
    schema.required &&= schema.required.filter((key) => !hiddenKeys(whole).includes(key));
    if (schema.properties) {
      const all = Object.entries(schema.properties);
      const isOpen = hidden === 'writeOnly' || schema.additionalProperties === undefined;
      const kept = all
        .filter(([, property]) => !(isOpen && isHidden(property)))
        .map(([key, property]) => [key, translate(property, home)]);
      // Ajv passes over a property of this name.
      schema.properties = Object.fromEntries(kept.filter(([key]) => key !== '__proto__'));
      schema.patternProperties = Object.fromEntries(
        kept.filter(([key]) => key === '__proto__').map(([, each]) => ['^__proto__$', each]),
      );
    }
    return nullable ? { anyOf: [{ type: 'null' }, schema] } : schema;
  }

  const known = new Map();
  return (schema) => {
    const key = JSON.stringify(schema);
    if (!known.has(key)) known.set(key, ajv.compile(translate(schema)));
    return known.get(key);
  };
}

function rawRequest({ body, place, name, texts = [] }) {
  const textIn = (wanted) => (key) =>
    place === wanted && key.toLowerCase() === name.toLowerCase() ? texts[0] : undefined;
  const fields = new Map(texts.length > 0 ? [[name, texts]] : []);
  return {
    body: place === 'body' ? { kind: 'form', fields } : body,
    parameter: textIn('path'),
    header: textIn('header'),
    cookie: textIn('cookie'),
    query: () => (place === 'query' ? fields : new Map()),
    takesAnswers: true,
  };
}

/** The JSON content of a body or a response. In Swagger, that is the holder itself. */
function jsonOf(document, written, mediaType) {
  const holder = resolved(document, written);
  const content = holder?.content
    ? Object.entries(holder.content).find(
        ([type]) => type.startsWith(mediaType) || type === '*/*',
      )?.[1]
    : holder;
  if (!content?.schema) return undefined;
  const { example, examples = {} } = content;
  const listed = Object.values(examples).map((each) => resolved(document, each)?.value ?? each);
  return {
    schema: content.schema,
    examples: [example, resolved(document, content.schema).example, ...listed].filter(
      (each) => each !== undefined,
    ),
  };
}

/** A server reads no responses, so each one's type becomes the request of a further rpc. */
function probeFor({ type, field }, index) {
  const kept = [...(field?.annotations ?? [])].filter(([name]) =>
    /^(validate|ts\.type|go\.type)$/.test(name),
  );
  const annotations = ['body', ...kept.map(([name, value]) => `${name}=${JSON.stringify(value)}`)];
  const isNullable = field
    ? field.isNullable
    : type.kind === 'nullable' || (type.kind === 'any' && !type.named);
  const text = typeName(type.kind === 'nullable' ? type.item : type);
  return (
    `type Probe${index} { required ${isNullable ? 'nullable ' : ''}${text} value (${annotations.join(', ')}) }\n` +
    `rpc Probe${index}(Probe${index}) { method="POST"; path="/probe-${index}"; auth=none }\n`
  );
}

/** The texts of a parameter's value, or `undefined` if text cannot say just that value. */
function textsOf(value, parameter, type) {
  if (type !== 'array') {
    const isSayable = typeof value === (type === 'integer' ? 'number' : type) && type !== 'object';
    return isSayable && value !== '' ? [String(value)] : undefined;
  }
  const {
    collectionFormat,
    style = 'form',
    explode = style === 'form' && parameter.in === 'query',
  } = parameter;
  if (!Array.isArray(value) || value.length === 0) return undefined;
  const texts = value.map((item) => textsOf(item, {}, parameter.itemType)?.[0]);
  if (texts.some((text) => text === undefined || /[,| ]/.test(text))) return undefined;
  const isRepeated = parameter.schema ? explode : collectionFormat === 'multi';
  return isRepeated
    ? texts
    : [texts.join(SEPARATORS[parameter.schema ? style : (collectionFormat ?? 'csv')])];
}

/** Compares the JSON bodies and the parameters of each exact operation. */
export async function compareVerdicts(document, imported, { seed, runs }) {
  const random = randomOf(seed);
  const checkers = {
    request: checkerFor(document, 'readOnly'),
    response: checkerFor(document, 'writeOnly'),
  };
  const exact = imported.operations.filter(({ state }) => state === 'exact');
  const rpcs = exact.map(({ method, path }) =>
    imported.api.rpcs.find((rpc) => rpc.method === method && rpc.path === path),
  );
  const payloads = new Map();
  for (const rpc of rpcs) {
    const { responses } = operationAt(document, rpc.method, rpc.path);
    for (const payload of [...rpc.responses, ...rpc.errors].filter(({ body }) =>
      /json|events/.test(body?.kind),
    )) {
      const content = jsonOf(document, responses[payload.status], payload.body.mediaTypes[0]);
      if (content) {
        payloads.set(JSON.stringify([content, probeFor(payload.body, 0)]), {
          ...content,
          body: payload.body,
          rpc,
        });
      }
    }
  }
  const probes = [...payloads.values()];
  const text = probes.map(({ body }, index) => probeFor(body, index)).join('');
  const { api, diagnostics } = compile([...imported.files, { path: 'probes.idl', text }]);
  if (!api) throw new Error(JSON.stringify(diagnostics.slice(0, 3)));
  const routes = new Map((await loadRoutes(api)).map((route) => [route.name, route]));

  const result = { accepted: 0, rejected: 0, examples: 0, disagreements: [] };
  function compare(what, side, { schema, examples = [] }, issuesOf) {
    const check = checkers[side](schema);
    const made = Array.from({ length: runs }, () => valueFor(document, schema, random));
    const values = [...examples, ...made].flatMap((value) => [
      value,
      mutated(value, random),
      mutated(value, random),
    ]);
    result.examples += examples.length;
    for (const value of values) {
      const issues = issuesOf(value);
      if (!issues) continue;
      const isValid = check(value);
      result[isValid ? 'accepted' : 'rejected']++;
      if (isValid === (issues.length === 0)) continue;
      result.disagreements.push({
        what,
        value,
        ajv: check.errors?.slice(0, 2),
        ours: issues.slice(0, 2),
      });
      return;
    }
  }
  const bodyIssues = (name) => (value) => {
    const { errors = [] } = routes
      .get(name)
      .decode(rawRequest({ body: { kind: 'json', text: JSON.stringify(value) } }));
    return errors.filter((issue) => issue.in === 'body');
  };

  for (const [index, probe] of probes.entries()) {
    compare(`a response of ${probe.rpc.fullName}`, 'response', probe, bodyIssues(`Probe${index}`));
  }
  for (const { method, path, fullName, request } of rpcs) {
    const { requestBody, parameters } = operationAt(document, method, path);
    const body =
      request?.body?.kind === 'json' &&
      jsonOf(
        document,
        requestBody ?? parameters.find((each) => each.in === 'body'),
        request.body.mediaTypes[0],
      );
    if (body) compare(`the body of ${fullName}`, 'request', body, bodyIssues(fullName));

    const form =
      /form|multipart/.test(request?.body?.kind) &&
      jsonOf(document, requestBody, request.body.mediaTypes[0]);
    const fields = Object.entries((form && resolved(document, form.schema).properties) || {}).map(
      ([name, schema]) => ({ name, schema, in: 'formData', explode: true }),
    );
    for (const parameter of [...parameters.filter((each) => each.in !== 'body'), ...fields]) {
      const { name, schema = parameter } = parameter;
      const { type, items, format } = resolved(document, schema);
      const place = parameter.in === 'formData' ? 'body' : parameter.in;
      if (type === 'file' || [format, items?.format].includes('binary')) continue;
      compare(`${name} of ${fullName}`, 'request', { schema }, (value) => {
        const texts = textsOf(
          value,
          { ...parameter, itemType: resolved(document, items)?.type },
          type,
        );
        const { errors = [] } = texts
          ? routes.get(fullName).decode(rawRequest({ place, name, texts }))
          : {};
        return (
          texts &&
          errors.filter(
            (issue) =>
              issue.in === place &&
              issue.pointer.split('/')[1]?.toLowerCase() === name.toLowerCase(),
          )
        );
      });
    }
  }
  return result;
}
