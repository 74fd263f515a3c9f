// An operation's parameters and body as one request type.
import { HTTP_TOKEN } from '../../idl/check/field-names.js';
import type { Body, Parameter } from '../document/operations.js';
import { quoted } from '../findings.js';
import { declare, isDeclaration, type Member, type TypeRef } from '../output/draft.js';
import { fieldName, Names, words } from '../output/names.js';
import { shapeOf } from '../schemas/objects.js';
import type { Schema } from '../schemas/schema.js';
import type { Context, Site } from '../types/context.js';
import { fieldOf } from '../types/fields.js';
import { fieldFor, isStruct, propertiesOf } from '../types/structs.js';
import { loseUnsupported } from '../types/unsupported.js';
import { checkFlag } from './flags.js';
import { asOptionalForm, formFields, isClosedForm } from './forms.js';
import { bodyUse, chooseMedia, isForm, type Media } from './media.js';
import { textField } from './parameters.js';

const WITHOUT_BODY = ['GET', 'HEAD', 'TRACE'];
const PLACES = ['path', 'query', 'header', 'cookie'];
/** OpenAPI says to ignore the first two, and the transport sets the others. */
const UNBOUND_HEADERS = /^(accept|content-type|content-length|host)$/i;

export interface Request {
  readonly type: TypeRef | undefined;
  readonly contentType: string | undefined;
  /** Whether it would take the rpc's `media` for its own. */
  readonly claimsMedia: boolean;
}

export interface RequestParts {
  readonly method: string;
  readonly parameters: readonly Parameter[];
  readonly body: Body | undefined;
}

export function requestOf(context: Context, parts: RequestParts, site: Site): Request {
  const { method, body } = parts;
  const media = body && mediaOf(context, method, body, site);
  if (body) checkFlag(context, body.node, 'required', site);
  loseOtherBodies(context, parts, site);
  const parameters = parts.parameters
    .filter((parameter) => isBindable(context, parameter, media, site))
    .flatMap((parameter) => spread(context, parameter, site));
  const form = isForm(media) ? media : undefined;
  const jsonType = media?.kind === 'json' ? media.types : undefined;
  const contentType = form?.kind ?? jsonType;
  const object =
    body?.isRequired && method !== 'DELETE' && media?.kind === 'json'
      ? plainObject(media.schema)
      : undefined;
  if (object && parameters.length === 0) {
    const { type } = context.use(object, site);
    if (isDeclaration(type)) return { type, contentType, claimsMedia: false };
  }
  if (!media && parameters.length === 0) {
    return { type: undefined, contentType, claimsMedia: false };
  }

  const struct = declare(site.owner, site.owner.node, {
    keyword: 'type',
    name: site.name,
    otherName: site.name.replace(/Request$/, 'Params'),
  });
  const inside = { ...site, owner: struct, name: site.name.replace(/Request$/, '') };
  const names = new Names();
  let fields: Member[] = [];
  if (form) fields = formFields(context, form, names, inside);
  else if (object && canStandBeside(context, object, parameters)) {
    fields = inlineFields(context, object, names, inside);
  } else if (body && media) fields = [wholeBody(context, body, media, names, inside)];
  if (form && !body?.isRequired) fields = asOptionalForm(context, struct, fields);
  if (form && isClosedForm(context, form.schema)) {
    struct.annotations = { ...struct.annotations, closed: true };
  }
  struct.members = [
    ...parameters.map((parameter) => boundField(context, parameter, names, inside)),
    ...fields,
  ];
  // Otherwise clients would send `{}` with these methods.
  const isBodiless = !media && ![...WITHOUT_BODY, 'DELETE'].includes(method);
  return {
    type: struct,
    contentType: isBodiless ? 'none' : contentType,
    claimsMedia: media !== undefined,
  };
}

function mediaOf(context: Context, method: string, body: Body, site: Site): Media | undefined {
  const media = chooseMedia(context, body.contents, site);
  if (!media) return undefined;
  if (WITHOUT_BODY.includes(method)) {
    return context.lose(
      site,
      body.node,
      `the IDL does not allow a body in a ${method} request, so the body is left out`,
    );
  }
  const hasFields =
    media.content.fields ?? shapeOf(context.schemas.sole(media.schema)).properties.size > 0;
  if (!isForm(media) || (method !== 'DELETE' && hasFields)) return media;
  context.lose(
    site,
    media.content.node,
    'the IDL does not support a form in a DELETE request or a form without properties, so it is imported as a raw body that the caller must encode',
  );
  return { ...media, kind: 'file' };
}

/** Sloppy documents have several `body` parameters, or one beside a form. */
function loseOtherBodies(context: Context, { parameters, body }: RequestParts, site: Site): void {
  const fields = body?.contents[0]?.fields ?? [];
  for (const parameter of parameters) {
    const { node, name, in: place } = parameter;
    const isUsed = node === body?.node || fields.includes(parameter);
    if (isUsed || (place !== 'body' && place !== 'formData')) continue;
    context.lose(
      site,
      node,
      `the operation already has a body, so the parameter ${quoted(name)} is left out`,
    );
  }
}

function isBindable(
  context: Context,
  { node, name, in: place }: Parameter,
  media: Media | undefined,
  site: Site,
): boolean {
  if (place === 'body' || place === 'formData') return false;
  const isHeader = place === 'header';
  if (isHeader && UNBOUND_HEADERS.test(name)) {
    context.findings.warn(
      node,
      `the client sets the header ${name} itself, so it is not imported as a parameter`,
    );
    return false;
  }
  if (
    isHeader &&
    media?.kind === 'file' &&
    context.document.isOwn &&
    name === 'Content-Disposition'
  ) {
    return false;
  }
  const isValid =
    isHeader || place === 'cookie' ? HTTP_TOKEN.test(name) : name !== '' && name === name.trim();
  if (isValid && PLACES.includes(place)) return true;
  context.lose(
    site,
    node,
    `the parameter ${quoted(name)} has an invalid 'name' or 'in', so it is left out`,
  );
  return false;
}

/** By default, each property of an object in the query is a parameter of its own. */
function spread(context: Context, parameter: Parameter, site: Site): Parameter[] {
  const { style = 'form', explode = true, mediaType } = parameter;
  if (parameter.in !== 'query' || style !== 'form' || !explode || mediaType !== undefined) {
    return [parameter];
  }
  const schema = context.schemas.sole(context.schemas.of(parameter.schemas));
  if (schema.kinds.join() !== 'object' || shapeOf(schema).properties.size === 0) return [parameter];
  context.lose(
    site,
    parameter.node,
    'each property of this object is imported as a separate query parameter',
  );
  return propertiesOf(context, schema, site).map(
    ({ key, node, schema: { roots }, isRequired }) => ({
      ...parameter,
      node,
      name: key,
      schemas: roots,
      isRequired: isRequired && parameter.isRequired,
    }),
  );
}

/** A struct whose fields can be those of the request. */
function plainObject(schema: Schema): Schema | undefined {
  const isPlain =
    schema.kinds.join() === 'object' && schema.choices.length === 0 && !schema.isNullable;
  return isPlain && isStruct(schema) && shapeOf(schema).properties.size > 0 ? schema : undefined;
}

function canStandBeside(
  { schemas }: Context,
  schema: Schema,
  parameters: readonly Parameter[],
): boolean {
  const { properties, closer, others } = shapeOf(schema);
  const keys = new Names([...properties.keys()].map(fieldName));
  const isNamed = schema.nodes.some((node) => schemas.nameOf(node) !== undefined);
  return (
    !isNamed &&
    !closer &&
    others.length === 0 &&
    !parameters.some(({ name }) => keys.has(fieldName(name)))
  );
}

function inlineFields(context: Context, schema: Schema, names: Names, site: Site): Member[] {
  loseUnsupported(context, schema, site);
  return propertiesOf(context, schema, site).map((property) =>
    fieldFor(context, property, names, site),
  );
}

function wholeBody(
  context: Context,
  { node, isRequired }: Body,
  media: Media,
  names: Names,
  site: Site,
): Member {
  const use = bodyUse(context, media, { ...site, name: `${site.name}Body` });
  const annotations = { body: true, media: media.kind === 'json' ? undefined : media.types };
  return fieldOf(context, {
    node,
    name: names.take('body'),
    schema: context.schemas.of([]),
    use,
    isRequired,
    annotations,
  });
}

function boundField(context: Context, parameter: Parameter, names: Names, site: Site): Member {
  const wanted = fieldName(parameter.name);
  const name = names.take(wanted, wanted + words(parameter.in));
  return textField(
    context,
    parameter,
    name,
    { [parameter.in]: name === parameter.name || parameter.name },
    site,
  );
}
