// The literals that tell the support code where a value travels, and how it is spelt there.
import { capitalized } from '../../../base/casing.js';
import type { Body, Field, Parameter, Payload, Request } from '../../idl/model.js';
import type { TextEncoding, TextFormat } from '../../idl/model.js';
import type { CodeWriter } from '../../emit/code-writer.js';
import { resultType } from './go-types.js';
import type { Project } from './project.js';
import { quote, stringList, writeKeyed, type Pair } from './syntax.js';

const JSON_TYPE = 'application/json';

/** Any other value is its plain text. */
const PART_FORMATS: Partial<Record<TextFormat, string>> = {
  json: 'asJSON',
  bytes: 'asBytes',
  file: 'asFile',
};

function literal(members: readonly string[]): string {
  return `{${members.join(', ')}}`;
}

function placeOf({ field, in: source, name }: Parameter): string[] {
  return [`key: ${quote(field.jsonName)}`, `in: in${capitalized(source)}`, `name: ${quote(name)}`];
}

function spellingOf(project: Project, encoding: TextEncoding, separator?: string): string[] {
  const { format, isList, type } = encoding;
  const partFormat = PART_FORMATS[encoding.isQuoted ? 'json' : format];
  const members = [
    partFormat && `format: ${partFormat}`,
    format === 'union' && `union: ${resultType(project, type).codec}`,
    isList && 'isList: true',
    separator && `separator: ${quote(separator)}`,
  ];
  return members.filter((member) => typeof member === 'string');
}

function bracketsOf(project: Project, { encoding, entries }: Parameter): string[] {
  if (!encoding.hasBrackets) return [];
  if (!entries) return ['spell: inBrackets'];
  const literals =
    entries.kind === 'map'
      ? [literal(spellingOf(project, entries.item))]
      : [...entries.fields].map(([key, entry]) =>
          literal([`key: ${quote(key)}`, ...spellingOf(project, entry)]),
        );
  return ['spell: inBrackets', `entries: []binding${literal(literals)}`];
}

function requirementOf(field: Field): string[] {
  return field.whenAbsent === 'refuse' ? ['isRequired: true'] : [];
}

/** What a binding says besides the place. */
function detailsOf(project: Project, request: Request, parameter: Parameter): string[] {
  const { field, encoding, mediaTypes } = parameter;
  if (field === request.body?.field) return ['isWhole: true', ...requirementOf(field)];
  if (parameter.in === 'body' && request.contentType === 'json') return [];
  return [
    ...spellingOf(project, encoding, encoding.separator),
    ...bracketsOf(project, parameter),
    ...(hasPartTypes(parameter) ? [`mediaTypes: ${stringList(mediaTypes)}`] : []),
  ];
}

export function hasPartTypes({ encoding, mediaTypes }: Parameter): boolean {
  return encoding.format === 'file' && mediaTypes.length > 0;
}

/** A field needs none if it is plain and in the body, under a JSON key that has no brackets. */
export function requestBindings(project: Project, request: Request): string[] {
  return request.parameters.flatMap((parameter) => {
    const { field, name } = parameter;
    if (field.isExtra) return [];
    const details = detailsOf(project, request, parameter);
    const isUsual = parameter.in === 'body' && name === field.jsonName && !name.includes('[');
    return isUsual && details.length === 0 ? [] : literal([...placeOf(parameter), ...details]);
  });
}

function headerBinding(project: Project, parameter: Parameter): string {
  const { encoding, field } = parameter;
  const separator = encoding.separator === ',' ? ', ' : encoding.separator;
  const spelling = spellingOf(project, encoding, separator);
  return literal([...placeOf(parameter), ...spelling, ...requirementOf(field)]);
}

export function writeBindings(out: CodeWriter, key: string, bindings: readonly string[]): void {
  const lines = bindings.map((binding) => `${binding},`);
  if (lines.length > 0) out.block(`${key}: []binding{`, () => out.lines(lines), '},');
}

export function isPlainJson({ kind, mediaTypes }: Body): boolean {
  return kind === 'json' && mediaTypes.every((mediaType) => mediaType === JSON_TYPE);
}

/** The members of a `payload` literal. */
export function writePayload(
  project: Project,
  out: CodeWriter,
  { type, body, headers }: Payload,
  status?: number,
): void {
  const pairs: Pair[] = [];
  if (status !== undefined) pairs.push(['status', String(status)]);
  if (type) pairs.push(['codec', resultType(project, type).codec]);
  if (body) pairs.push(['body', `${body.kind}Body`]);
  if (body?.field) {
    const members = [`key: ${quote(body.field.jsonName)}`, ...requirementOf(body.field)];
    pairs.push(['bodyField', `&binding${literal(members)}`]);
  }
  if (body && !isPlainJson(body)) pairs.push(['mediaTypes', stringList(body.mediaTypes)]);
  writeKeyed(out, pairs);
  writeBindings(
    out,
    'headers',
    headers.map((header) => headerBinding(project, header)),
  );
}
