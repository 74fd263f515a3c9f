// Each operation as an rpc.
import { groupBy } from '../../../base/group-by.js';
import { bodyOf, parametersOf, responsesOf, type Operation } from '../document/operations.js';
import { quoted, Unimportable, type Loss } from '../findings.js';
import { newOwner, type Rpc } from '../output/draft.js';
import { Names, typeName, words } from '../output/names.js';
import type { Context, Site } from '../types/context.js';
import { requestOf } from './requests.js';
import { ResponseConverter } from './responses.js';
import { routeOf } from './routes.js';
import type { Security } from './security.js';

/** An operation with its rpc, or with the reason why it has none. */
export type Converted = { readonly operation: Operation } & (
  | { readonly rpc: Rpc; readonly skip?: undefined }
  | { readonly rpc?: undefined; readonly skip: Loss }
);

export class OperationConverter {
  readonly #context: Context;
  readonly #security: Security;
  readonly #responses: ResponseConverter;
  readonly #routes = new Map<string, Operation>();
  /** The first path of each shape. */
  readonly #paths = new Map<string, string>();
  readonly #ids = new Set<string>();
  readonly #namesByTag = new Map<string | undefined, Names>();
  readonly #stems = new Names();

  constructor(context: Context, security: Security) {
    this.#context = context;
    this.#security = security;
    this.#responses = new ResponseConverter(context);
  }

  /** `rejected` has the operations that the compiler did not accept, with its reasons. */
  convertAll(
    operations: readonly Operation[],
    rejected: ReadonlyMap<Operation, string>,
  ): Converted[] {
    // Of `/a` and `/a?beta`, the plain one gets the route.
    const byKind = groupBy(operations, ({ path }) => /[?#]/.test(path));
    const results = new Map<Operation, Converted>();
    for (const operation of [...(byKind.get(false) ?? []), ...(byKind.get(true) ?? [])]) {
      try {
        const reason = rejected.get(operation);
        if (reason !== undefined) throw new Unimportable(operation.node, reason);
        results.set(operation, { operation, rpc: this.#convert(operation) });
      } catch (error) {
        if (!(error instanceof Unimportable)) throw error;
        results.set(operation, { operation, skip: error.loss });
      }
    }
    return operations.flatMap((operation) => results.get(operation) ?? []);
  }

  #convert(operation: Operation): Rpc {
    const context = this.#context;
    const { document } = context;
    const { node, method } = operation;
    if (!node.members) throw new Unimportable(node, 'the operation must be an object');
    const owner = newOwner(node);
    const site: Site = { owner, side: 'request', name: '' };
    const declared = parametersOf(document, operation);
    const { path, shape, parameters } = routeOf(context, operation, declared, site);
    const rival = this.#routes.get(`${method} ${shape}`);
    if (rival) throw new Unimportable(node, `it has the same route as ${quoted(rival.path)}`);
    const { auth, scopes } = this.#security.requiredBy(operation, site);

    const [tag] = node.texts('tags').filter((each) => each.trim() !== '');
    const id = this.#idOf(operation);
    const name = this.#nameOf(operation, tag);
    const stem = this.#stems.take(name, typeName(`${tag ?? ''} ${name}`, 'Call'));
    const body = bodyOf(document, operation, declared);
    const request = requestOf(
      context,
      { method, parameters, body },
      { ...site, name: `${stem}Request` },
    );
    const responseSite: Site = { owner, side: 'response', name: `${stem}Response` };
    const { outcomes, errors, media } = this.#responses.convert(
      operation,
      responsesOf(document, operation),
      !request.claimsMedia,
      responseSite,
    );
    this.#loseUnsupported(operation, site);
    this.#routes.set(`${method} ${shape}`, operation);
    const twin = this.#paths.get(shape) ?? path;
    this.#paths.set(shape, twin);
    if (twin !== path) {
      context.findings.warn(
        node,
        `the path differs from ${quoted(twin)} only in the name of a parameter`,
      );
    }

    const summary = node.text('summary')?.trim() || undefined;
    const description = node.text('description')?.trim();
    const annotations = {
      method,
      path,
      operation_id: id,
      summary,
      contentType: request.contentType,
      media,
      scopes,
      deprecated: node.looseFlag('deprecated') || undefined,
    };
    const doc = description === summary ? undefined : description;
    return { ...owner, name, tag, doc, request: request.type, outcomes, errors, auth, annotations };
  }

  #idOf({ node }: Operation): string | undefined {
    const { findings } = this.#context;
    const id = node.text('operationId');
    if (!id?.trim()) {
      return findings.warn(
        node,
        'the operation has no operationId, so it is named after its method and path',
      );
    }
    if (this.#ids.has(id)) {
      return findings.warn(
        node.get('operationId') ?? node,
        `another operation has the id ${quoted(id)}, so this one gets a generated id`,
      );
    }
    this.#ids.add(id);
    return id;
  }

  #nameOf({ node, method, path }: Operation, tag: string | undefined): string {
    const fromRoute = `${method.toLowerCase()} ${path.replace(/\{/g, ' by ')}`;
    const id = node.text('operationId') ?? '';
    // `Books_Add` in the tag Books is just Add.
    const [, prefix = '', rest = ''] = /^([^_./]+)[_./](.*[A-Za-z].*)$/s.exec(id) ?? [];
    const short = tag !== undefined && words(prefix) === words(tag) ? rest : id;
    const names = this.#namesByTag.get(tag) ?? new Names();
    this.#namesByTag.set(tag, names);
    return names.take(typeName(words(short) === '' ? fromRoute : short, 'Call'));
  }

  #loseUnsupported({ node, item }: Operation, site: Site): void {
    const context = this.#context;
    const callbacks = node.get('callbacks');
    if (callbacks?.members?.size) {
      context.lose(site, callbacks, 'the IDL does not support callbacks, so they are left out');
    }
    const urlsOf = (holder: Operation['node']): string =>
      holder
        .items('servers')
        .map((server) => server.text('url'))
        .join();
    const holder = [node, item].find((each) => urlsOf(each) !== '');
    if (holder && urlsOf(holder) !== urlsOf(context.document.root)) {
      context.lose(
        site,
        holder.get('servers') ?? holder,
        'the IDL does not support servers for a single operation, so they are left out',
      );
    }
  }
}
