// Decides where each field of a request travels in one rpc.
import { idlMessages } from '../../../base/diagnostics/catalogue/idl.js';
import type { Location } from '../../../base/diagnostics/diagnostic.js';
import { formatLocation } from '../../../base/diagnostics/format.js';
import type { Composite, ContentType, Field, Oneof, Parameter } from '../model.js';
import type { Segment } from '../model.js';
import { STRING, typeName } from '../types.js';
import { asText, canTravel } from './encodings.js';
import type { Scope } from './scope.js';

export interface PathParameter extends Segment {
  readonly location: Location;
}

export interface RequestSite {
  readonly rpc: string;
  readonly type: Composite;
  readonly pathParameters: readonly PathParameter[];
  readonly contentType: ContentType | undefined;
}

const PLACES = {
  path: 'the path',
  query: 'the query',
  header: 'a header',
  cookie: 'a cookie',
  body: 'a form',
};

export function bindParameters(scope: Scope, site: RequestSite): Parameter[] {
  const { type, contentType } = site;
  const inPath = bindPath(scope, site);
  const fields = type.kind === 'oneof' ? oneofAsFields(type) : type.fields;
  function placeOf(field: Field): Pick<Parameter, 'in' | 'name'> {
    const segment = inPath.get(field);
    if (segment) return { in: 'path', name: segment.text };
    if (field.binding && field.binding.in !== 'path') return field.binding;
    return { in: contentType ? 'body' : 'query', name: field.formName };
  }
  const parameters = fields.map((field) => ({ field, ...placeOf(field), ...asText(field.type) }));

  for (const parameter of parameters) {
    const { field } = parameter;
    const isJson = parameter.in === 'body' && contentType === 'json';
    if (isJson || scope.damaged.has(field)) continue;
    const isRest = inPath.get(field)?.kind === 'rest';
    if (isRest ? field.type.kind === 'string' : canTravel(parameter)) continue;
    const what = `the field '${field.name}' of type ${typeName(field.type)}`;
    const place = isRest ? 'the rest of a path' : PLACES[parameter.in];
    const hint = `rpc '${site.rpc}' sends it there`;
    scope.report(idlMessages.cannotTravel({ what, place, at: field.location, hint }));
  }
  reportSharedNames(scope, parameters);
  return parameters;
}

function bindPath(scope: Scope, { type, pathParameters }: RequestSite): Map<Field, Segment> {
  const fields = type.kind === 'struct' ? type.fields : [];
  const names = pathParameters.map((segment) => segment.text);
  const free = fields.filter(
    ({ binding }) => !binding || (binding.in === 'path' && !names.includes(binding.name)),
  );

  const bound = new Map<Field, Segment>();
  for (const segment of pathParameters) {
    const name = segment.text;
    const at = segment.location;
    const unbound = free.filter((field) => !bound.has(field));
    const [field, rival] = candidatesFor(name, fields, unbound);
    if (field) bound.set(field, segment);
    if (field && rival) {
      const reason = `matches both '${field.name}' and '${rival.name}'`;
      const hint = `put path="${name}" on exactly one field`;
      scope.report(idlMessages.unboundParameter({ name, reason, at, hint }));
    } else if (!field && !scope.damaged.has(type)) {
      const reason = `matches no field of ${type.name}`;
      const near = scope.suggest(name, () =>
        free.map((other) => other.binding?.name ?? other.name),
      );
      const hint = near ?? `add a field such as: string ${name} (path="${name}")`;
      scope.report(idlMessages.unboundParameter({ name, reason, at, hint }));
    }
  }
  return bound;
}

function candidatesFor(name: string, fields: readonly Field[], free: readonly Field[]): Field[] {
  const lower = name.toLowerCase();
  const byPreference = [
    fields.filter(({ binding }) => binding?.in === 'path' && binding.name === name),
    free.filter((field) => field.name === name),
    free.filter((field) => field.jsonName === name),
    free.filter((field) => [field.name, field.jsonName].some((n) => n.toLowerCase() === lower)),
  ];
  return byPreference.find((matches) => matches.length > 0) ?? [];
}

function reportSharedNames(scope: Scope, parameters: readonly Parameter[]): void {
  const seen = new Map<string, Field>();
  for (const { field, in: source, name } of parameters) {
    const key = `${source} ${source === 'header' ? name.toLowerCase() : name}`;
    const other = seen.get(key);
    seen.set(key, other ?? field);
    if (!other) continue;
    const first = formatLocation(other.location);
    const what = `${source} parameter`;
    scope.report(idlMessages.duplicate({ what, name, first, at: field.location }));
  }
}

/** On the wire a oneof is a struct of its tag and its members, of which one is there. */
function oneofAsFields(oneof: Oneof): Field[] {
  const members = oneof.fields.map((field): Field => ({
    ...field,
    required: false,
    whenAbsent: 'stay',
    binding: undefined,
  }));
  const tag: Field = {
    name: oneof.tag,
    jsonName: oneof.tag,
    formName: oneof.tag,
    location: oneof.location,
    doc: '',
    annotations: new Map(),
    deprecated: undefined,
    type: STRING,
    required: true,
    whenAbsent: 'refuse',
    default: undefined,
    zeroValue: undefined,
    zeroIsAbsent: false,
    writesNull: false,
    binding: undefined,
    goType: undefined,
    rule: undefined,
  };
  return [tag, ...members];
}
