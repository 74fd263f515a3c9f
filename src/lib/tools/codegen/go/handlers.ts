// The method of each rpc in a server's interface, and the code that calls it.
import { camelCase } from '../../../base/casing.js';
import type { Request, Rpc } from '../../idl/model.js';
import type { CodeWriter } from '../../emit/code-writer.js';
import { NamePool } from '../../emit/name-pool.js';
import { hasPartTypes } from './bindings.js';
import { comment, rpcParagraphs } from './comments.js';
import type { Project } from './project.js';
import { requestType, resultOf, type Result } from './results.js';
import { mayLack, schemesOf } from './schemes.js';
import { KEYWORDS, type Row } from './syntax.js';

interface Principal {
  readonly parameter: string;
  readonly type: string;
  readonly value: string;
  readonly mayBeNil: boolean;
}

/** Outside a service, a handler keeps Go-Spring's signature, and gets them from its context. */
function principalsOf({ names }: Project, rpc: Rpc): Principal[] {
  const parameters = new NamePool('_', [...KEYWORDS, 'ctx', 'req', 'events']);
  return schemesOf(rpc.service ? [rpc] : []).map((scheme) => {
    const { principal, principalOf } = names.ofScheme(scheme);
    return {
      parameter: parameters.take(camelCase(scheme.name)),
      type: `*${principal}`,
      value: `${principalOf}[${principal}](x.ctx)`,
      mayBeNil: mayLack(rpc, scheme),
    };
  });
}

function returnsValue(result: Result): result is Exclude<Result, { kind: 'none' }> {
  return result.kind !== 'none' && result.kind !== 'events';
}

function resultsWithError(result: Result): string {
  return returnsValue(result) ? `(${result.type}, error)` : 'error';
}

function eventsParameter(result: Result): string[] {
  return result.kind === 'events' ? [`events chan<- ${result.type}`] : [];
}

export function methodRow(project: Project, rpc: Rpc): Row {
  const name = project.names.of(rpc);
  const request = requestType(project, rpc);
  const result = resultOf(project, rpc);
  const principals = principalsOf(project, rpc);
  const parameters = [
    'ctx context.Context',
    ...(request ? [`req ${request}`] : []),
    ...principals.map(({ parameter, type }) => `${parameter} ${type}`),
    ...eventsParameter(result),
  ];
  const bareResult = returnsValue(result) ? result.type : '';
  const results = rpc.service ? resultsWithError(result) : bareResult;
  const nilable = principals.filter(({ mayBeNil }) => mayBeNil).map(({ parameter }) => parameter);
  const caution = nilable.length > 0 ? ` The principal ${nilable.join(' or ')} may be nil.` : '';
  const usage = `${name} handles ${rpc.method} ${rpc.path}.${caution}`;
  return {
    comment: comment(usage, ...rpcParagraphs(project, rpc)),
    cells: [`${name}(${parameters.join(', ')}) ${results}`.trimEnd()],
  };
}

export function writeHandler(project: Project, out: CodeWriter, rpc: Rpc): void {
  const { request, auth } = rpc;
  const gates = [...(auth ? ['authenticate(x)'] : []), ...(request ? [decodeCall(request)] : [])];
  if (request) out.line(`var req ${project.names.of(request.type)}`);
  if (gates.length === 0) writeCall(project, out, rpc);
  else out.block(`if ${gates.join(' && ')} {`, () => writeCall(project, out, rpc));
}

function decodeCall({ contentType, parameters }: Request): string {
  if (contentType === 'file') return 'x.decodeWith(loadFile, &req)';
  if (contentType === 'text') return 'x.decodeWith(loadText, &req)';
  return parameters.some(hasPartTypes) ? 'x.decodeWith(loadParts, &req)' : 'x.decode(&req)';
}

function responderOf(result: Result): string {
  switch (result.kind) {
    case 'none':
      return 'respondEmpty(x';
    case 'json':
      return `respond(x, ${result.argument}`;
    case 'payload':
      return `respondAs(x, ${result.argument}`;
    case 'varied':
      return 'respondVaried(x';
    case 'events':
      return `stream(x, ${result.argument}`;
  }
}

function writeCall(project: Project, out: CodeWriter, rpc: Rpc): void {
  const result = resultOf(project, rpc);
  const given = [
    'ctx',
    ...(rpc.request ? [rpc.request.isWrapped ? 'req.Body' : '&req'] : []),
    ...principalsOf(project, rpc).map(({ value }) => value),
    ...(rpc.stream ? ['events'] : []),
  ];
  const call = `server.${project.names.of(rpc)}(${given.join(', ')})`;
  const parameters = ['ctx context.Context', ...eventsParameter(result)].join(', ');
  const bareBody = returnsValue(result) ? [`return ${call}, nil`] : [call, 'return nil'];
  out.block(
    `${responderOf(result)}, func(${parameters}) ${resultsWithError(result)} {`,
    () => out.lines(rpc.service ? [`return ${call}`] : bareBody),
    '})',
  );
}
