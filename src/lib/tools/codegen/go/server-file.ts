import type { Rpc } from '../../idl/model.js';
import { CodeWriter } from '../../emit/code-writer.js';
import { comment, docComment, rpcParagraphs } from './comments.js';
import { resultType } from './go-types.js';
import { muxPatterns } from './mux-patterns.js';
import type { Project } from './project.js';
import { quote, writeMembers } from './syntax.js';

export function emitServer(project: Project): string {
  const { api, names } = project;
  const out = new CodeWriter('\t');
  const methods = api.rpcs.map((rpc) => ({
    comment: comment(`${names.of(rpc)} handles ${rpc.method} ${rpc.path}.`, ...rpcParagraphs(rpc)),
    cells: [signature(project, rpc)],
  }));
  const usage = [
    `${names.server} is the service to implement. A request has been decoded and validated when`,
    `its method runs. To answer with an error, call [${names.fixed('Fail')}] and return.`,
  ];
  const streaming = [
    'A stream ends when its method returns, which it must do once ctx is done. An event must not',
    'be changed after it is sent.',
  ];
  const hasStreams = api.rpcs.some((rpc) => rpc.stream);
  out.lines(docComment(usage.join('\n'), hasStreams && streaming.join('\n'), api.description));
  writeMembers(out, `type ${names.server} interface`, methods);
  writeRouters(project, out);
  return out.toString();
}

function signature(project: Project, rpc: Rpc): string {
  const { names } = project;
  const parameters = ['ctx context.Context'];
  if (rpc.request) parameters.push(`req *${names.of(rpc.request.type)}`);
  const result = rpc.response ? resultType(project, rpc.response).text : '';
  if (rpc.stream) parameters.push(`events chan<- ${result}`);
  return `${names.of(rpc)}(${parameters.join(', ')}) ${rpc.stream ? '' : result}`.trimEnd();
}

function writeRouters(project: Project, out: CodeWriter): void {
  const { api, names } = project;
  const [init, create] = [names.fixed('InitRouter'), names.fixed('NewRouter')];
  const parameters = `server ${names.server}, options ...${names.fixed('RouterOption')}`;
  const needs = project.needs(api.rpcs.flatMap((rpc) => rpc.request?.type ?? []));
  const caution = needs.length > 0 ? ['// It panics if a custom validator is not set.'] : [];

  out.gap();
  out.lines([`// ${init} adds the routes of server to mux.`, ...caution]);
  out.block(`func ${init}(mux *http.ServeMux, ${parameters}) {`, () => {
    if (api.rpcs.length > 0) out.line(`handler := ${create}(server, options...)`);
    for (const pattern of muxPatterns(api.rpcs)) out.line(`mux.Handle(${quote(pattern)}, handler)`);
  });

  out.gap();
  out.line(
    `// ${create} serves the routes of server, and answers any other request with a problem.`,
  );
  out.lines(caution);
  out.block(`func ${create}(${parameters}) http.Handler {`, () => {
    out.line(`r := newRouter(${['options', ...needs].join(', ')})`);
    for (const rpc of api.rpcs) {
      const opening = `r.handle(${names.endpoint(rpc)}, func(x *exchange) {`;
      out.block(opening, () => writeHandler(project, out, rpc), '})');
    }
    out.line('return r');
  });
}

function writeHandler(project: Project, out: CodeWriter, rpc: Rpc): void {
  if (!rpc.request) return writeCall(project, out, rpc, '');
  out.line(`var req ${project.names.of(rpc.request.type)}`);
  out.block('if x.decode(&req) {', () => writeCall(project, out, rpc, ', &req'));
}

function writeCall(project: Project, out: CodeWriter, rpc: Rpc, request: string): void {
  const method = `server.${project.names.of(rpc)}`;
  const result = rpc.response && resultType(project, rpc.response);
  if (!result) return out.lines([`${method}(x.ctx${request})`, 'x.respondEmpty()']);
  if (!rpc.stream) return out.line(`respond(x, ${method}(x.ctx${request}), ${result.codec})`);
  out.block(
    `stream(x, ${result.codec}, func(ctx context.Context, events chan<- ${result.text}) {`,
    () => out.line(`${method}(ctx${request}, events)`),
    '})',
  );
}
