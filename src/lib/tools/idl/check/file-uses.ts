// A file is sent as a raw body or as a part. JSON has no way to hold one.
import { idlMessages } from '../../../base/diagnostics/catalogue/idl.js';
import type { Location } from '../../../base/diagnostics/diagnostic.js';
import type { Api, Body, Field, Rpc, Type } from '../model.js';
import { compositeIn, isComposite, leafOf } from '../types.js';
import { collectDeep } from '../analysis/reach.js';
import type { Scope } from './scope.js';

const HINT =
  'a file must be a whole request or response, a (body) field, or a field of a multipart request';

export function checkFileUses(scope: Scope, api: Pick<Api, 'types' | 'rpcs' | 'errors'>): void {
  const filesIn = collectDeep(api.types, ({ fields }) => fields.filter(holdsFile));

  function reject(what: string, at: Location): void {
    scope.report(idlMessages.cannotTravel({ what, place: 'JSON', at, hint: HINT }));
  }

  function checkJson(type: Type, at: Location): void {
    if (leafOf(type).kind === 'file') reject('a file', at);
    const composite = compositeIn(type);
    for (const field of composite ? filesIn(composite) : []) {
      reject(`the file '${field.name}'`, field.location);
    }
  }

  function checkBody(body: Body | undefined, at: Location): void {
    if (body?.kind !== 'json' && body?.kind !== 'events') return;
    const fields =
      body.fields ?? (isComposite(body.type) ? body.type.declaration.fields : undefined);
    if (!fields) return checkJson(body.type, body.field?.location ?? at);
    for (const field of fields) checkJson(field.type, field.location);
  }

  function checkRpc({ request, responses, location }: Rpc): void {
    for (const { body } of [...responses, ...(request ? [request] : [])]) checkBody(body, location);
    for (const { field, encoding, in: source } of request?.parameters ?? []) {
      const isInJson = source === 'body' && request?.contentType === 'json';
      if (encoding.format === 'json' && !isInJson) checkJson(field.type, field.location);
    }
  }

  api.rpcs.forEach(checkRpc);
  for (const { body, location } of api.errors) checkBody(body, location);
}

function holdsFile({ type }: Field): boolean {
  return leafOf(type).kind === 'file';
}
