// Decides where each field of a request is sent in one rpc.
import { idlMessages } from '../../../base/diagnostics/catalogue/idl.js';
import { formatLocation } from '../../../base/diagnostics/format.js';
import type { Composite, ContentType, Field, Oneof, Parameter } from '../model.js';
import type { Segment } from '../model.js';
import { STRING, typeName } from '../types.js';
import { canTravel, toParameter } from './encodings.js';
import { ignoreExtra } from './extras.js';
import { goSpringParameter } from './go-spring.js';
import { requiredField } from './made-fields.js';
import type { PathSegment } from './paths.js';
import type { Scope } from './scope.js';

export interface RequestSite {
  readonly rpc: string;
  readonly type: Composite;
  readonly pathParameters: readonly PathSegment[];
  readonly contentType: ContentType | undefined;
  /** The field that is the whole body. The others that nothing binds then go in the query. */
  readonly bodyField: Field | undefined;
}

const PLACES = {
  path: 'the path',
  query: 'the query',
  header: 'a header',
  cookie: 'a cookie',
  body: 'a form',
};

export function bindParameters(scope: Scope, site: RequestSite): Parameter[] {
  const { type, contentType, bodyField } = site;
  const inPath = bindPath(scope, site);
  const fields = type.kind === 'oneof' ? oneofAsFields(type) : type.fields;
  const parameters = fields.map((field) => {
    if (field.isExtra && (bodyField || contentType !== 'json')) {
      Object.assign(
        field,
        ignoreExtra(scope, field, `rpc '${site.rpc}' does not send this struct as JSON`),
      );
    }
    const { binding, formName } = field;
    const segment = inPath.get(field);
    if (segment) return toParameter(field, 'path', segment.text);
    if (binding && binding.in !== 'path') return toParameter(field, binding.in, binding.name);
    const isInBody = bodyField ? field === bodyField : contentType !== undefined;
    return toParameter(field, isInBody ? 'body' : 'query', formName);
  });

  for (const parameter of parameters) {
    const { field } = parameter;
    const isText = parameter.in !== 'body' || contentType === 'form' || contentType === 'multipart';
    if (scope.damaged.has(field) || (!isText && contentType === 'json')) continue;
    const isRest = inPath.get(field)?.kind === 'rest';
    const fits =
      !isText ||
      (isRest ? field.type.kind === 'string' : canTravel(parameter, contentType === 'multipart'));
    if (fits && !field.isNullable) continue;
    const kind = field.isNullable ? 'nullable ' : '';
    const what = `the ${kind}field '${field.name}' of type ${typeName(field.type)}`;
    const place = isRest ? 'the rest of a path' : PLACES[parameter.in];
    const remedy =
      parameter.encoding.isList && !isRest
        ? '; to send a list of scalars as one value, add style="comma"'
        : '';
    const hint = `rpc '${site.rpc}' sends it there${remedy}`;
    scope.report(idlMessages.cannotTravel({ what, place, at: field.location, hint }));
  }
  reportSharedNames(scope, parameters);
  return scope.wire === 'go-spring' ? parameters.map(goSpringParameter) : parameters;
}

function bindPath(scope: Scope, site: RequestSite): Map<Field, Segment> {
  const { type, pathParameters, bodyField } = site;
  const fields = type.kind === 'struct' ? type.fields.filter((field) => field !== bodyField) : [];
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
  return [requiredField(oneof.tag, STRING, oneof.location), ...members];
}
