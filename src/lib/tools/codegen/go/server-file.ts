import type { Rpc, Service } from '../../idl/model.js';
import { CodeWriter } from '../../emit/code-writer.js';
import { deprecation, docComment } from './comments.js';
import { writeServerAliases } from './go-spring-names.js';
import { methodRow, writeHandler } from './handlers.js';
import { planMux, type MuxPlan } from './mux-patterns.js';
import type { Project } from './project.js';
import { schemesOf, writeAuthenticator } from './schemes.js';
import { quote, writeMembers } from './syntax.js';

const STREAMING = `A stream ends when its method returns, which it must do once ctx is done. An event must not
be changed after it is sent.`;

/** The rpcs that one interface has: those of a service, or those outside any. */
interface Group {
  readonly service: Service | undefined;
  readonly rpcs: readonly Rpc[];
  readonly server: string;
  readonly init: string;
  readonly create: string;
  /** A type parameter for the principal of each scheme. */
  readonly principals: readonly string[];
}

export function emitServer(project: Project): string {
  const out = new CodeWriter('\t');
  const groups = groupsOf(project);
  const plan = planMux(groups.map(({ rpcs }) => rpcs));
  for (const group of groups) {
    writeInterface(project, out, group);
    writeInit(project, out, group, plan);
    writeRouter(project, out, group);
  }
  for (const scheme of schemesOf(project.api.rpcs)) writeAuthenticator(project, out, scheme);
  writeServerAliases(
    project,
    out,
    groups.some(({ service }) => !service),
  );
  return out.toString();
}

function groupsOf({ api, names }: Project): Group[] {
  const groups = api.services.map((service): Group => {
    const { server, init, create } = names.ofService(service);
    const principals = schemesOf(service.rpcs).map((scheme) => names.ofScheme(scheme).principal);
    return { service, rpcs: service.rpcs, server, init, create, principals };
  });
  const rpcs = api.rpcs.filter((rpc) => !rpc.service);
  if (rpcs.length === 0 && groups.length > 0) return groups;
  const [init, create] = [names.fixed('InitRouter'), names.fixed('NewRouter')];
  const outside = { service: undefined, rpcs, server: names.server, init, create, principals: [] };
  return [outside, ...groups];
}

function typeParameters({ principals }: Group): string {
  return principals.length > 0 ? `[${principals.join(', ')} any]` : '';
}

function routerParameters({ names }: Project, { server, principals }: Group): string {
  const given = principals.length > 0 ? `[${principals.join(', ')}]` : '';
  return `server ${server}${given}, options ...${names.fixed('RouterOption')}`;
}

function writeInterface(project: Project, out: CodeWriter, group: Group): void {
  const { api, names } = project;
  const { service, rpcs, server, principals } = group;
  const failing = service ? 'return it' : `call [${names.fixed('Fail')}] and return`;
  const usage = [
    `${server} is the service to implement. A request has been decoded and validated when`,
    `its method runs. To answer with an error, ${failing}.`,
  ];
  const doc = docComment(
    usage.join('\n'),
    principals.length > 0 && 'Each type parameter is what an authenticator returns a pointer to.',
    rpcs.some((rpc) => rpc.stream) && STREAMING,
    service ? service.doc : api.description,
    service && deprecation(service),
  );
  const methods = rpcs.map((rpc) => methodRow(project, rpc));
  out.gap();
  out.lines(doc);
  writeMembers(out, `type ${server}${typeParameters(group)} interface`, methods);
}

function needsOf(project: Project, { rpcs }: Group): string[] {
  return project.needs(rpcs.flatMap((rpc) => rpc.request?.type ?? []));
}

/** The calls that panic at the start if an option is missing. */
function demandsOf({ names }: Project, { service, rpcs }: Group): string[] {
  const authenticators = schemesOf(rpcs).map((scheme) => {
    const { variable, authenticator, principal } = names.ofScheme(scheme);
    const demand = service ? `demandPrincipal[${principal}]` : 'demandAuthenticator';
    return `${demand}(r, ${variable}, ${quote(authenticator)})`;
  });
  const converters = rpcs.flatMap(({ invalid, unauthorized }) => [
    ...(invalid ? [`demandOnInvalid[*${names.of(invalid)}](r)`] : []),
    ...(unauthorized ? [`demandOnUnauthorized[*${names.of(unauthorized)}](r)`] : []),
  ]);
  return [...authenticators, ...new Set(converters)];
}

function cautionsOf(project: Project, group: Group): string[] {
  const cautions = [
    needsOf(project, group).length > 0 && '// It panics if a custom validator is not set.',
    demandsOf(project, group).length > 0 &&
      '// It panics if an option that an rpc needs is missing.',
  ];
  return cautions.filter((caution) => caution !== false);
}

function writeInit(project: Project, out: CodeWriter, group: Group, plan: MuxPlan): void {
  const { init, create, rpcs } = group;
  const patterns = plan.patternsOf(rpcs).map(quote);
  const parameters = `mux *http.ServeMux, ${routerParameters(project, group)}`;
  out.gap();
  out.lines([`// ${init} adds the routes of server to mux.`, ...cautionsOf(project, group)]);
  out.block(`func ${init}${typeParameters(group)}(${parameters}) {`, () => {
    if (rpcs.length === 0) return;
    out.line(`handler := ${create}(server, options...)`);
    const lines = patterns.map((pattern) => `${pattern},`);
    if (plan.isShared) out.block('mountShared(mux, handler,', () => out.lines(lines), ')');
    else out.lines(patterns.map((pattern) => `mux.Handle(${pattern}, handler)`));
  });
}

function writeRouter(project: Project, out: CodeWriter, group: Group): void {
  const { api, names } = project;
  const { create, rpcs } = group;
  const signature = `${create}${typeParameters(group)}(${routerParameters(project, group)})`;
  out.gap();
  out.line(
    `// ${create} serves the routes of server, and answers any other request with a problem.`,
  );
  out.lines(cautionsOf(project, group));
  out.block(`func ${signature} http.Handler {`, () => {
    out.line(`r := newRouter(${['options', ...needsOf(project, group)].join(', ')})`);
    if (api.errors.length > 0) out.line('r.declaredEncoder = encodeDeclared');
    if (api.hasTextErrors) out.line('r.textEncoder = problemAsText');
    out.lines(demandsOf(project, group));
    for (const rpc of rpcs) {
      const opening = `r.handle(${names.ofRpc(rpc).endpoint}, func(x *exchange) {`;
      out.block(opening, () => writeHandler(project, out, rpc), '})');
    }
    out.line('return r');
  });
}
