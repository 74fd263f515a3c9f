import type { Rpc } from '../../idl/model.js';
import { CodeWriter } from '../../emit/code-writer.js';
import { docComment, rpcParagraphs } from './comments.js';
import { resultType } from './go-types.js';
import type { Project } from './project.js';
import { writeFunction } from './syntax.js';

export function emitClient(project: Project): string {
  const { api, names } = project;
  const out = new CodeWriter('\t');
  const [client, create] = [names.fixed('Client'), names.fixed('NewClient')];
  const usage = [
    `${client} calls the service, from any number of goroutines. A call that the server refuses`,
    `returns an [*${names.fixed('APIError')}]. A nil request stands for zero values and defaults.`,
  ];

  out.lines(docComment(usage.join('\n'), api.description));
  out.block(`type ${client} struct {`, () => out.line('caller caller'));
  writeFunction(
    out,
    `${create} returns a client of the service at baseURL, which may have a path.`,
    `${create}(baseURL string, options ...${names.fixed('CallOption')}) *${client}`,
    `&${client}{newCaller(baseURL, options)}`,
  );
  for (const rpc of api.rpcs) writeMethod(project, out, rpc);
  return out.toString();
}

function writeMethod(project: Project, out: CodeWriter, rpc: Rpc): void {
  const { names } = project;
  const type = rpc.request?.type;
  const parameters = [
    'ctx context.Context',
    ...(type ? [`req *${names.of(type)}`] : []),
    `options ...${names.fixed('CallOption')}`,
  ];
  const request = type ? `orNew(req, ${names.ofComposite(type).create})` : 'nil';
  const [results, call] = callOf(project, rpc);
  const method = `${names.of(rpc)}(${parameters.join(', ')}) ${results}`;

  out.gap();
  out.lines(docComment(`${names.of(rpc)} calls ${rpc.method} ${rpc.path}.`, ...rpcParagraphs(rpc)));
  out.block(`func (c *${names.fixed('Client')}) ${method} {`, () => {
    out.line(`prepared := c.caller.prepare(${names.endpoint(rpc)}, ${request}, options)`);
    out.line(`return ${call}`);
  });
}

function callOf(project: Project, rpc: Rpc): [results: string, call: string] {
  if (!rpc.response) return ['error', 'invoke(ctx, prepared)'];
  const { text, codec } = resultType(project, rpc.response);
  if (!rpc.stream) return [`(${text}, error)`, `fetch[${text}](ctx, prepared, ${codec})`];
  const stream = `*${project.names.fixed('EventStream')}[${text}]`;
  return [`(${stream}, error)`, `subscribe[${text}](ctx, prepared, ${codec})`];
}
