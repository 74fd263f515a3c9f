import type { Authentication, DeclaredError, Rpc } from '../../idl/model.js';
import { CodeWriter } from '../../emit/code-writer.js';
import { isPlainJson, requestBindings, writeBindings, writePayload } from './bindings.js';
import type { Project } from './project.js';
import { bodyFieldsOf, resultOf } from './results.js';
import { schemesOf, writeScheme } from './schemes.js';
import { quote, stringList, writeKeyed, type Pair } from './syntax.js';

/** Where each rpc and its fields travel, for the server and the client alike. */
export function emitEndpoints(project: Project): string {
  const { api, names } = project;
  const out = new CodeWriter('\t');
  for (const scheme of schemesOf(api.rpcs)) writeScheme(project, out, scheme);
  for (const rpc of api.rpcs) {
    out.gap();
    out.block(`var ${names.ofRpc(rpc).endpoint} = &endpoint{`, () => {
      writeKeyed(out, [...routeOf(rpc), ...policyOf(project, rpc)]);
      writeBindings(out, 'bindings', rpc.request ? requestBindings(project, rpc.request) : []);
    });
    const { kind } = resultOf(project, rpc);
    if (kind === 'payload' || kind === 'varied') writePayloads(project, out, rpc);
    if (kind === 'varied') writeVariants(project, out, rpc);
  }
  return out.toString();
}

function routeOf(rpc: Rpc): Pair[] {
  const { request, responses, maxBytes, timeout } = rpc;
  const body = request?.body;
  const pairs: Pair[] = rpc.service ? [['service', quote(rpc.service.name)]] : [];
  pairs.push(['name', quote(rpc.name)], ['method', quote(rpc.method)], ['path', quote(rpc.path)]);
  if (rpc.segments.some(({ kind }) => kind === 'mixed')) pairs.push(['split', 'splitMixed']);
  if (request?.contentType) pairs.push(['body', `${request.contentType}Body`]);
  const isOneValue = body && (body.field !== undefined || body.kind === 'json');
  if (isOneValue && !isPlainJson(body)) pairs.push(['mediaTypes', stringList(body.mediaTypes)]);
  if (maxBytes) pairs.push(['maxBytes', String(maxBytes)]);
  if (responses.length > 1 || responses.some((r) => r.status !== (r.type ? 200 : 204))) {
    pairs.push(['statuses', `[]int{${responses.map(({ status }) => status).join(', ')}}`]);
  }
  if (timeout) pairs.push(['timeout', `${timeout} * time.Millisecond`]);
  return pairs;
}

function policyOf(project: Project, rpc: Rpc): Pair[] {
  const { auth, errors, invalid, unauthorized } = rpc;
  const sample = (error: DeclaredError): string => `&${project.names.of(error)}{}`;
  const pairs: Pair[] = [];
  if (rpc.request && project.api.hasStrictNulls) pairs.push(['hasStrictNulls', 'true']);
  if (rpc.stream && project.api.hasLineEvents) pairs.push(['hasLineEvents', 'true']);
  if (auth) pairs.push(['auth', requirementOf(project, auth)]);
  if (errors.length > 0) pairs.push(['errors', `[]error{${errors.map(sample).join(', ')}}`]);
  if (invalid) pairs.push(['invalid', sample(invalid)]);
  if (unauthorized) pairs.push(['unauthorized', sample(unauthorized)]);
  return pairs;
}

function requirementOf({ names }: Project, auth: Authentication): string {
  const alternatives = auth.alternatives.map(
    (schemes) => `{${schemes.map((scheme) => names.ofScheme(scheme).variable).join(', ')}}`,
  );
  const members = [
    `alternatives: [][]*scheme{${alternatives.join(', ')}}`,
    auth.isOptional && 'isOptional: true',
    auth.scopes.length > 0 && `scopes: ${stringList(auth.scopes)}`,
  ];
  return `&requirement{${members.filter(Boolean).join(', ')}}`;
}

function writePayloads(project: Project, out: CodeWriter, rpc: Rpc): void {
  for (const response of rpc.responses) {
    out.gap();
    out.block(`var ${project.names.payload(response)} = &payload{`, () => {
      writePayload(project, out, response, response.status);
    });
  }
}

function writeVariants(project: Project, out: CodeWriter, rpc: Rpc): void {
  const { names } = project;
  const fields = bodyFieldsOf(project, rpc);
  const variants = rpc.responses.map((response) => {
    const [field] = fields.get(response) ?? [];
    return `{${names.payload(response)}, ${field ? `&x.${field}` : 'nil'}},`;
  });
  out.gap();
  out.block(`func (x *${names.ofRpc(rpc).result}) variants() (*int, []variant) {`, () => {
    out.block('return &x.Status, []variant{', () => out.lines(variants));
  });
}
