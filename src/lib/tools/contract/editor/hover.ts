import { groupBy } from '../../../base/group-by.js';
import type {
  Api,
  DeclaredError,
  Field,
  Parameter,
  Payload,
  Rpc,
  Scheme,
  ZeroValue,
} from '../../idl/model.js';
import { demandedIn, fallbackOf } from '../../idl/analysis/absence.js';
import { leafOf } from '../../idl/types.js';
import type { Definition } from './definitions.js';
import type { Names } from './names.js';
import { textOf } from './source.js';

const MAX_LINES = 20;
const MAX_USERS = 5;
const EMPTY_VALUES = {
  bytes: 'empty bytes',
  list: '`[]`',
  map: '`{}`',
  struct: 'a struct of zero values',
};
const PLACES = {
  path: 'the path parameter',
  query: 'the query key',
  header: 'the header',
  cookie: 'the cookie',
};

/** Markdown: the declaration, its doc comment, and what it means on the wire. */
export function describe(names: Names, definition: Definition): string {
  const facts = factsOf(names, definition).map((fact) => `- ${fact}`);
  const parts = [excerpt(definition), names.docOf(definition), facts.join('\n')];
  return parts.filter((part) => part !== '').join('\n\n');
}

function excerpt({ node }: Definition): string {
  const { column, lineText = '' } = node.file.locate(node.start);
  const indent = /^\s*/.exec(lineText.slice(0, column - 1))?.[0] ?? '';
  const lines = textOf(node)
    .split('\n')
    .map((line) => (line.startsWith(indent) ? line.slice(indent.length) : line));
  const text = (lines.length > MAX_LINES ? [...lines.slice(0, MAX_LINES), '…'] : lines).join('\n');
  const fence = fenceFor(text, 3);
  return `${fence}gs-idl\n${text}\n${fence}`;
}

function fenceFor(text: string, shortest: number): string {
  const runs = text.match(/`+/g) ?? [];
  return '`'.repeat(runs.reduce((length, run) => Math.max(length, run.length + 1), shortest));
}

function code(text: string): string {
  const fence = fenceFor(text, 1);
  const padding = fence.length > 1 ? ' ' : '';
  return fence + padding + text.replaceAll('\n', '\\n') + padding + fence;
}

function factsOf(names: Names, definition: Definition): string[] {
  const { draft } = names.checked;
  const { kind } = definition;
  if (kind === 'field') return fieldFacts(names, definition);
  const rpc = kind === 'rpc' && names.modelOf(definition, draft.rpcs);
  const error = kind === 'error' && names.modelOf(definition, draft.errors);
  const scheme = kind === 'scheme' && names.modelOf(definition, draft.schemes);
  if (rpc) return rpcFacts(rpc);
  if (error) return [errorFact(error)];
  return scheme ? [schemeFact(scheme)] : [];
}

function fieldFacts(names: Names, definition: Definition): string[] {
  const fields = names.modelsOfField(definition);
  const { types } = names.checked.draft;
  const { parent } = definition;
  // Embedding it with a `?` changes its presence, so the one in its own struct is shown.
  const own = parent && names.modelOf(parent, types)?.fields.find((each) => fields.includes(each));
  const field = own ?? fields[0];
  if (!field || names.checked.scope.damaged.has(field)) return [];
  const places = placesOf(names.checked.draft, new Set(fields));
  const isDemanded = demandedIn(names.checked.draft)(field);
  return [presenceOf(field, isDemanded), ...jsonFacts(field), ...places];
}

function presenceOf(field: Field, isDemanded: boolean): string {
  const ifNull = field.isNullable ? ' It may be `null`.' : '';
  if (field.isExtra) return '**Optional.** It is empty if there are no unknown keys.';
  if (field.whenAbsent === 'refuse') {
    return `**Required.** A server rejects a request without it.${ifNull}`;
  }
  const fallback = fallbackOf(field);
  const what = field.whenAbsent === 'default' || field.defaultsToEmpty ? 'default' : 'zero value';
  if (isDemanded) {
    return `**Required.** Its ${what} breaks a rule, so a server rejects a request without it.${ifNull}`;
  }
  if (!fallback) return `**Optional.** If it is absent, it stays absent.${ifNull}`;
  return `**Optional.** If it is absent, it gets its ${what}, ${valueText(fallback)}.${ifNull}`;
}

function valueText(value: ZeroValue): string {
  if (value.kind === 'empty') return EMPTY_VALUES[value.of];
  if (value.kind === 'member') return code(`${value.enum.name}.${value.member.name}`);
  return code(value.kind === 'string' ? JSON.stringify(value.value) : String(value.value));
}

function jsonFacts({ isExtra, jsonName, type }: Field): string[] {
  const leaf = leafOf(type);
  if (leaf.kind === 'file') return [];
  if (isExtra) return ['In JSON, its entries are keys of the enclosing object.'];
  const key = `In JSON, its key is ${code(jsonName)}.`;
  if (leaf.kind !== 'enum') return [key];
  return [`${key} The enum is sent as the member's ${leaf.asString ? 'name' : 'number'}.`];
}

/** Where the field is sent in each rpc or error that has it at the top. */
function placesOf({ rpcs, errors }: Api, fields: ReadonlySet<Field>): string[] {
  const places = new Set([...fields].map(({ location }) => location));
  // The members of a oneof that is a request are copies, which share their location.
  const isIt = (field: Field | undefined): boolean => !!field && places.has(field.location);
  const uses: { place: string; user: string }[] = [];

  function addResponse(user: string, { headers, body }: Payload): void {
    const header = headers.find(({ field }) => isIt(field));
    if (header) uses.push({ user, place: `the response header ${code(header.name)}` });
    if (isIt(body?.field)) uses.push({ user, place: 'the whole response body' });
  }

  for (const rpc of rpcs) {
    const parameter = rpc.request?.parameters.find(({ field }) => isIt(field));
    if (parameter) uses.push({ user: rpc.fullName, place: placeInRequest(rpc, parameter) });
    for (const response of rpc.responses) addResponse(rpc.fullName, response);
  }
  for (const error of errors) addResponse(error.name, error);
  return [...groupBy(uses, ({ place }) => place)].map(
    ([place, group]) => `It is sent as ${place} in ${listed(group.map(({ user }) => user))}.`,
  );
}

function placeInRequest({ request }: Rpc, parameter: Parameter): string {
  if (parameter.in !== 'body') return `${PLACES[parameter.in]} ${code(parameter.name)}`;
  if (request?.body?.field === parameter.field) return 'the whole request body';
  if (request?.contentType === 'json') return 'part of the JSON request body';
  const noun = request?.contentType === 'multipart' ? 'the multipart field' : 'the form field';
  return `${noun} ${code(parameter.name)}`;
}

function listed(names: readonly string[]): string {
  const distinct = [...new Set(names)];
  const shown = distinct.slice(0, MAX_USERS).map(code).join(', ');
  return distinct.length > MAX_USERS ? `${shown} and ${distinct.length - MAX_USERS} more` : shown;
}

function rpcFacts({ method, path, responses, errors, auth, operationId }: Rpc): string[] {
  const statuses = responses.map(({ status }) => status).join(' or ');
  const failures = errors.map(({ name, status }) => `${code(name)} (${status})`).join(', ');
  const schemes = auth?.alternatives.map((all) => all.map(({ name }) => name).join(' & '));
  const need = auth?.isOptional ? 'accepts' : 'needs';
  return [
    `${code(`${method} ${path}`)} returns ${statuses}.`,
    ...(failures ? [`It may fail with ${failures}.`] : []),
    ...(schemes ? [`It ${need} the credential ${code(schemes.join(' | '))}.`] : []),
    `Its operation id is ${code(operationId)}.`,
  ];
}

function errorFact({ status, problemType, body }: DeclaredError): string {
  const plain = body ? code(body.mediaTypes.join(', ')) : 'no body';
  const form = problemType === undefined ? plain : `a problem of type ${code(problemType)}`;
  return `It is sent with the status ${status} and ${form}.`;
}

function schemeFact({ in: place, parameter, prefix }: Scheme): string {
  const after = prefix === '' ? '' : `, after the prefix ${code(prefix.trim())}`;
  return `The credential is sent in ${PLACES[place]} ${code(parameter)}${after}.`;
}
