import type { Rpc, Service } from '../../idl/model.js';
import { CodeWriter } from '../../emit/code-writer.js';
import { comment, deprecation, docComment, rpcParagraphs } from './comments.js';
import type { Project } from './project.js';
import { requestType, resultOf, type Result } from './results.js';
import { schemesOf, writeCredential } from './schemes.js';
import { writeKeyed, writeMembers, type Pair } from './syntax.js';

export function emitClient(project: Project): string {
  const { api, names } = project;
  const out = new CodeWriter('\t');
  const client = names.fixed('Client');
  const usage = [
    `${client} calls the service, from any number of goroutines. A call that the server rejects`,
    `returns an [*${names.fixed('APIError')}]. A nil request stands for zero values and defaults.`,
  ];
  const services = api.services.map((service) => {
    const { field, client: type } = names.ofService(service);
    return { comment: comment(deprecation(service)), cells: [field, `*${type}`] };
  });

  out.lines(docComment(usage.join('\n'), api.description));
  writeMembers(out, `type ${client} struct`, [...services, { cells: ['caller', 'caller'] }]);
  writeConstructor(project, out);
  for (const scheme of schemesOf(api.rpcs)) writeCredential(project, out, scheme);
  for (const rpc of api.rpcs) if (!rpc.service) writeMethod(project, out, client, rpc);
  for (const service of api.services) writeService(project, out, service);
  return out.toString();
}

function writeConstructor({ api, names }: Project, out: CodeWriter): void {
  const [client, create] = [names.fixed('Client'), names.fixed('NewClient')];
  const parameters = `baseURL string, options ...${names.fixed('CallOption')}`;
  const services = api.services.map((service): Pair => {
    const { field, client: type } = names.ofService(service);
    return [field, `&${type}{c}`];
  });
  out.gap();
  out.line(`// ${create} returns a client of the service at baseURL, which may have a path.`);
  out.block(`func ${create}(${parameters}) *${client} {`, () => {
    out.line('c := newCaller(baseURL, options)');
    if (api.rpcs.some((rpc) => rpc.errors.length > 0)) {
      out.line('c.declaredDecoder = decodeDeclared');
    }
    if (services.length === 0) out.line(`return &${client}{c}`);
    else out.block(`return &${client}{`, () => writeKeyed(out, [...services, ['caller', 'c']]));
  });
}

function writeService(project: Project, out: CodeWriter, service: Service): void {
  const { client } = project.names.ofService(service);
  const usage = `${client} calls the rpcs of ${service.name}.`;
  out.gap();
  out.lines(docComment(usage, service.doc, deprecation(service)));
  out.block(`type ${client} struct {`, () => out.line('caller caller'));
  for (const rpc of service.rpcs) writeMethod(project, out, client, rpc);
}

function writeMethod(project: Project, out: CodeWriter, client: string, rpc: Rpc): void {
  const { names } = project;
  const request = requestType(project, rpc);
  const parameters = [
    'ctx context.Context',
    ...(request ? [`req ${request}`] : []),
    `options ...${names.fixed('CallOption')}`,
  ];
  const [results, call] = callOf(project, resultOf(project, rpc));
  const method = `${names.of(rpc)}(${parameters.join(', ')}) ${results}`;
  const given = [
    names.ofRpc(rpc).endpoint,
    requestOf(project, rpc),
    'options',
    ...attachersOf(rpc),
  ];

  out.gap();
  const usage = `${names.of(rpc)} calls ${rpc.method} ${rpc.path}.`;
  out.lines(docComment(usage, ...rpcParagraphs(project, rpc)));
  out.block(`func (c *${client}) ${method} {`, () => {
    out.line(`prepared := c.caller.prepare(${given.join(', ')})`);
    out.line(`return ${call}`);
  });
}

function requestOf({ names }: Project, { request }: Rpc): string {
  if (!request) return 'nil';
  if (request.isWrapped) return `&${names.of(request.type)}{req}`;
  return `orNew(req, ${names.ofComposite(request.type).create})`;
}

function attachersOf({ auth, request }: Rpc): string[] {
  const hasFiles = request?.parameters.some(({ encoding }) => encoding.format === 'file');
  return [...(auth ? ['attachCredentials'] : []), ...(hasFiles ? ['attachFiles'] : [])];
}

function callOf({ names }: Project, result: Result): [results: string, call: string] {
  if (result.kind === 'none') return ['error', 'invoke(ctx, prepared)'];
  const { type } = result;
  switch (result.kind) {
    case 'json':
      return [`(${type}, error)`, `fetch[${type}](ctx, prepared, ${result.argument})`];
    case 'payload':
      return [`(${type}, error)`, `fetchAs[${type}](ctx, prepared, ${result.argument})`];
    case 'varied':
      return [`(${type}, error)`, `fetchVaried[${type}](ctx, prepared)`];
    case 'events': {
      const stream = `*${names.fixed('EventStream')}[${type}]`;
      return [`(${stream}, error)`, `subscribe[${type}](ctx, prepared, ${result.argument})`];
    }
  }
}
