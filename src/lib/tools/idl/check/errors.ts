import { idlMessages } from '../../../base/diagnostics/catalogue/idl.js';
import { statusTitle } from '../../../base/status-titles.js';
import type { DeclaredError, ErrorStatus, Payload, Struct, Type } from '../model.js';
import { locate, type ErrorNode } from '../syntax/tree.js';
import { Annotations } from './annotations.js';
import { NO_PAYLOAD, toPayload, usesMedia } from './bodies.js';
import type { CompositeChecker } from './composites.js';
import { checkMediaTypes } from './media-types.js';
import type { Scope } from './scope.js';
import { NO_BINDINGS, type TypeTable } from './type-table.js';

export const ERROR_ANNOTATIONS = ['status', 'type', 'title', 'media', 'deprecated'];
export const RANGES = ['4XX', '5XX', 'default'] as const;
const STANDARD_MEMBERS = ['type', 'title', 'status', 'detail'];
const PROBLEM_TYPE = 'application/problem+json';

/** The errors by name. One that failed its check is `undefined`. */
export type ErrorTable = ReadonlyMap<string, DeclaredError | undefined>;

export function checkErrors(
  scope: Scope,
  table: TypeTable,
  composites: CompositeChecker,
): ErrorTable {
  const nodes = [...scope.symbols.values()].filter((node) => node.kind === 'error');
  const types = nodes.map((node) => typeOf(scope, table, node));
  composites.fillPending();
  return new Map(
    nodes.map((node, index) => [node.name.text, checkError(scope, node, types[index])]),
  );
}

function typeOf(scope: Scope, table: TypeTable, node: ErrorNode): Type | undefined {
  const { type, body } = node;
  if (!body) return type && table.resolve(type, NO_BINDINGS);
  if (type) {
    const hint = 'use fields in braces for an RFC 9457 problem, or a type for your own JSON format';
    scope.report(
      idlMessages.conflict({ first: 'a type', second: 'fields', at: locate(type), hint }),
    );
  }
  const struct = { ...node, kind: 'struct' as const, parameters: [], annotations: [], body };
  return { kind: 'struct', declaration: table.addMade(struct, `${node.name.text}Data`, 'error') };
}

function checkError(
  scope: Scope,
  node: ErrorNode,
  type: Type | undefined,
): DeclaredError | undefined {
  const annotations = new Annotations(scope, node.annotations, ERROR_ANNOTATIONS);
  const status = checkStatus(scope, node, annotations);
  const media = checkMediaTypes(annotations);
  const problem = node.body && type?.kind === 'struct' ? type.declaration : undefined;
  let payload = type ? toPayload(scope, type, media) : NO_PAYLOAD;
  if (problem) payload = asProblem(scope, problem, payload);
  else annotations.ignore('type', 'it applies only to an error with fields in braces');
  if (media.length > 0 && !usesMedia(payload.body, media)) {
    annotations.ignore(
      'media',
      'it applies only to an error with a type, and must be a JSON media type unless that type is string',
    );
  }
  if (payload.body?.kind === 'file') {
    scope.report(
      idlMessages.cannotTravel({ what: 'a file', place: 'an error', at: locate(node.name) }),
    );
  }
  if (status === undefined) return undefined;

  const name = node.name.text;
  const words = name.replace(/(?<=[a-z\d])(?=[A-Z])|[_.]+/g, ' ');
  return {
    status,
    problemType: problem && (annotations.text('type') ?? name),
    title: annotations.text('title') ?? (typeof status === 'number' ? statusTitle(status) : words),
    ...payload,
    ...scope.declared(node.name, node),
    ...annotations.toModel(),
  };
}

function checkStatus(
  scope: Scope,
  node: ErrorNode,
  annotations: Annotations,
): ErrorStatus | undefined {
  if (!annotations.node('status')) {
    const what = `error '${node.name.text}'`;
    const hint = 'add one, such as (status=404)';
    return scope.report(idlMessages.lacks({ what, name: 'status', at: locate(node.name), hint }));
  }
  const number = annotations.wholeNumber('status') ?? 0;
  if (number >= 400 && number <= 599) return number;
  const text = String(annotations.value('status')).toLowerCase();
  const range = RANGES.find((each) => each.toLowerCase() === text);
  return range ?? annotations.reject('status', 'from 400 to 599, "4XX", "5XX" or "default"');
}

/** A problem always has a body, whose standard members stand beside the fields. */
function asProblem(scope: Scope, struct: Struct, { headers }: Payload): Payload {
  const fields = struct.fields.filter((field) => !headers.some((header) => header.field === field));
  for (const { jsonName, isBody, isExtra, location: at } of struct.fields) {
    if (isBody || isExtra) {
      scope.report(
        idlMessages.conflict({
          first: isBody ? 'body' : 'extra',
          second: 'an error with fields in braces',
          at,
        }),
      );
    }
    if (!STANDARD_MEMBERS.includes(jsonName)) continue;
    const first = `the JSON key '${jsonName}'`;
    const hint =
      "rename the field, or use your own format: 'error Name Type (…)'; the code that throws the error sets detail";
    scope.report(
      idlMessages.conflict({
        first,
        second: 'the standard RFC 9457 member of that name',
        at,
        hint,
      }),
    );
  }
  const type: Type = { kind: 'struct', declaration: struct };
  const left = headers.length > 0 ? fields : undefined;
  const mediaTypes = [PROBLEM_TYPE];
  return {
    type,
    headers,
    body: { kind: 'json', type, field: undefined, fields: left, mediaTypes },
  };
}
