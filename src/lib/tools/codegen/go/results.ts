// What handlers return and clients get.
import type { Response, Rpc } from '../../idl/model.js';
import type { CodeWriter } from '../../emit/code-writer.js';
import { isPlainJson } from './bindings.js';
import { comment } from './comments.js';
import { fieldType, resultType } from './go-types.js';
import type { Project } from './project.js';
import { writeMembers, type Row } from './syntax.js';

/** How an rpc's result travels. `argument` is what the support code needs to know of it. */
export type Result =
  | { readonly kind: 'none' }
  | { readonly kind: 'varied'; readonly type: string }
  | {
      readonly kind: 'json' | 'payload' | 'events';
      readonly type: string;
      readonly argument: string;
    };

export function resultOf(project: Project, rpc: Rpc): Result {
  const { names } = project;
  const [first, second] = rpc.responses;
  if (second) return { kind: 'varied', type: `*${names.ofRpc(rpc).result}` };
  if (!first?.type) return { kind: 'none' };
  const { text: type, codec } = resultType(project, first.type);
  if (rpc.stream) return { kind: 'events', type, argument: codec };
  const { headers, body } = first;
  const isJson = headers.length === 0 && body && !body.field && isPlainJson(body);
  if (isJson) return { kind: 'json', type, argument: codec };
  return { kind: 'payload', type, argument: names.payload(first) };
}

/** The type of the parameter `req`. */
export function requestType(project: Project, { request }: Rpc): string | undefined {
  if (!request) return undefined;
  const [wrapped] = request.isWrapped ? request.type.fields : [];
  return wrapped
    ? fieldType(project, request.type, wrapped).text
    : `*${project.names.of(request.type)}`;
}

/** For an rpc with several statuses, the field for each one's value. One type needs only one. */
export function bodyFieldsOf(project: Project, rpc: Rpc): Map<Response, [string, string]> {
  const typed = rpc.responses.flatMap((response) =>
    response.type ? [{ response, type: resultType(project, response.type).text }] : [],
  );
  const isShared = new Set(typed.map(({ type }) => type)).size === 1;
  return new Map(
    typed.map(({ response, type }) => [
      response,
      [isShared ? 'Body' : `Body${response.status}`, type],
    ]),
  );
}

export function writeVariedResult(project: Project, out: CodeWriter, rpc: Rpc): void {
  const name = project.names.ofRpc(rpc).result;
  const fields = [...bodyFieldsOf(project, rpc)];
  const rows: Row[] = [
    { comment: comment(`Status is ${statusList(rpc.responses)}.`), cells: ['Status', 'int'] },
  ];
  for (const [field, type] of new Map(fields.map(([, pair]) => pair))) {
    const served = fields.filter(([, [other]]) => other === field).map(([response]) => response);
    rows.push({ comment: comment(`${field} is for ${statusList(served)}.`), cells: [field, type] });
  }
  out.gap();
  out.line(`// ${name} is the result of ${rpc.fullName}.`);
  writeMembers(out, `type ${name} struct`, rows);
}

function statusList(responses: readonly Response[]): string {
  const statuses = responses.map(({ status }) => status).join(', ');
  return statuses.replace(/, (?=\d+$)/, ' or ');
}
