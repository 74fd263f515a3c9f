// Checks the rpcs, inside services and outside, and that no two of them clash.
import { idlMessages } from '../../../base/diagnostics/catalogue/idl.js';
import { formatLocation } from '../../../base/diagnostics/format.js';
import type { Api, Rpc, Service } from '../model.js';
import { routeKey } from '../paths.js';
import type { RpcNode, ServiceNode } from '../syntax/tree.js';
import { Annotations } from './annotations.js';
import { checkPath } from './paths.js';
import { NO_POLICY, POLICY_ANNOTATIONS } from './policies.js';
import { checkRpc, type RpcContext, type Surroundings } from './rpcs.js';
import { UniqueNames, type Scope } from './scope.js';

export const SERVICE_ANNOTATIONS = ['path', 'tag', 'deprecated', ...POLICY_ANNOTATIONS];
const RPC_ONLY = ['method', 'status', 'contentType', 'media', 'max_bytes', 'operation_id'];
const NO_SERVICE: Surroundings = { service: undefined, prefix: [], policy: NO_POLICY };

export function checkServices(context: RpcContext): Pick<Api, 'rpcs' | 'services'> {
  const { scope } = context;
  const serviceNames = new UniqueNames(scope, 'service');
  const rpcNames = new UniqueNames(scope, 'rpc');
  const services: Service[] = [];
  const rpcs: Rpc[] = [];
  for (const node of scope.declarations) {
    if (node.kind === 'rpc') rpcs.push(...checkRpcs(context, [node], NO_SERVICE, rpcNames));
    if (node.kind !== 'service' || !serviceNames.add(node.name.text, node.name)) continue;
    const service = checkService(context, node, rpcNames);
    services.push(service);
    for (const rpc of service.rpcs) rpcs.push(rpc);
  }
  reportSharedRoutes(scope, rpcs);
  settleOperationIds(scope, rpcs);
  return { rpcs, services };
}

function checkService(context: RpcContext, node: ServiceNode, names: UniqueNames): Service {
  const { scope } = context;
  const annotations = new Annotations(scope, node.annotations, [
    ...SERVICE_ANNOTATIONS,
    ...RPC_ONLY,
  ]);
  for (const name of RPC_ONLY) annotations.ignore(name, 'it belongs on an rpc');
  const segments = checkPath(scope, annotations) ?? [];
  const prefix = segments.filter(({ text }) => text !== '');
  const policy = context.policies.read(annotations, NO_POLICY);
  const service = {
    ...scope.declared(node.name, node),
    ...annotations.toModel(),
    tag: annotations.text('tag') ?? node.name.text,
    rpcs: [] as Rpc[],
  };
  service.rpcs = checkRpcs(context, node.body.members, { service, prefix, policy }, names);
  return service;
}

function checkRpcs(
  context: RpcContext,
  nodes: readonly RpcNode[],
  around: Surroundings,
  names: UniqueNames,
): Rpc[] {
  const owner = around.service ? `${around.service.name}.` : '';
  return nodes.flatMap((node) => {
    const isNew = names.add(owner + node.name.text, node.name);
    const rpc = checkRpc(context, node, around);
    return rpc && isNew ? rpc : [];
  });
}

function reportSharedRoutes(scope: Scope, rpcs: readonly Rpc[]): void {
  const routes = new Map<string, Rpc>();
  for (const rpc of rpcs) {
    const key = routeKey(rpc);
    const other = routes.get(key);
    routes.set(key, other ?? rpc);
    if (!other) continue;
    const route = `${rpc.method} ${rpc.path}`;
    const first = formatLocation(other.location);
    scope.report(
      idlMessages.duplicateRoute({ route, rpc: other.fullName, first, at: rpc.location }),
    );
  }
}

/** OpenAPI wants them unique. Those that come from names choose first, and a later twin gets a number. */
function settleOperationIds(scope: Scope, rpcs: readonly Rpc[]): void {
  const isChosen = (rpc: Rpc): boolean => rpc.annotations.get('operation_id') === rpc.operationId;
  const taken = new Set<string>();
  for (const rpc of [...rpcs.filter((each) => !isChosen(each)), ...rpcs.filter(isChosen)]) {
    const derived = rpc.service ? `${rpc.service.name}_${rpc.name}` : rpc.name;
    let id = rpc.operationId;
    if (taken.has(id) && isChosen(rpc)) {
      const reason = `another rpc has the id '${id}'`;
      scope.report(idlMessages.noEffect({ name: 'operation_id', reason, at: rpc.location }));
      id = derived;
    }
    for (let count = 2; taken.has(id); count++) id = `${derived}${count}`;
    taken.add(id);
    Object.assign(rpc, { operationId: id });
  }
}
