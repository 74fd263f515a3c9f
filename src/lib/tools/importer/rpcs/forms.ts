// A URL-encoded or multipart body as fields of the request type.
import { LIMITS } from '../../idl/limits.js';
import type { Content, Parameter } from '../document/operations.js';
import { quoted } from '../findings.js';
import type { Declaration, Member } from '../output/draft.js';
import { fieldName, type Names } from '../output/names.js';
import { shapeOf } from '../schemas/objects.js';
import type { Schema } from '../schemas/schema.js';
import { placeOf, type Context, type Site } from '../types/context.js';
import { isWritableKey } from '../types/fields.js';
import { propertiesOf } from '../types/structs.js';
import { loseUnsupported } from '../types/unsupported.js';
import type { Media } from './media.js';
import { textField } from './parameters.js';

export function formFields(
  context: Context,
  { content, kind, schema }: Media,
  names: Names,
  site: Site,
): Member[] {
  const parameters =
    content.fields ?? formParameters(context, content, context.schemas.sole(schema), site);
  return parameters.flatMap((parameter) => {
    const { name: key, node } = parameter;
    if (!isWritableKey(key)) {
      return (
        context.lose(
          site,
          node,
          `the IDL does not allow ${quoted(key)} as the name of a form field, so the field is left out`,
        ) ?? []
      );
    }
    const name = names.take(fieldName(key));
    return textField(
      context,
      { ...parameter, in: kind },
      name,
      { form: name === key ? undefined : key },
      site,
    );
  });
}

/** A form that may be left out has its required fields, or no field at all. */
export function asOptionalForm(context: Context, struct: Declaration, fields: Member[]): Member[] {
  const required = fields.filter(({ modifiers }) => modifiers === 'required');
  if (required.length === 0) return fields;
  const all = (members: readonly Member[], test: string): string =>
    members.map(({ name }) => `$.${name} ${test}`).join(' && ');
  const rule = `${all(required, '!= nil')} || ${all(fields, '== nil')}`;
  const message = `must have ${required.map(({ name }) => name).join(', ')}`;
  if (rule.length > LIMITS.ruleLength) {
    context.lose(
      { owner: struct },
      struct.node,
      'this form is optional and has too many fields for a rule, so its required fields are imported as optional',
    );
  } else if (fields.length > 1) struct.annotations = { validate: rule, message };
  // A field with a default is never absent.
  return fields.map((field) => ({ ...field, modifiers: 'optional', value: undefined }));
}

export function isClosedForm({ schemas }: Context, written: Schema): boolean {
  const schema = schemas.sole(written);
  const { closer, properties } = shapeOf(schema);
  return (
    closer !== undefined &&
    schema.choices.length === 0 &&
    [...properties.keys()].every(isWritableKey)
  );
}

function formParameters(
  context: Context,
  content: Content,
  schema: Schema,
  site: Site,
): Parameter[] {
  const { closer, others } = shapeOf(schema);
  loseUnsupported(context, schema, site);
  if (schema.choices.length > 0) {
    context.lose(
      site,
      placeOf(schema, site),
      'the IDL does not support oneOf or anyOf in a form, so the fields inside it are left out',
    );
  }
  const other = isClosedForm(context, schema) ? undefined : (closer ?? others[0]);
  if (other) {
    context.lose(
      site,
      other,
      "'additionalProperties' is not checked on this form, and undeclared fields are ignored",
    );
  }
  return propertiesOf(context, schema, site).map(({ key, node, schema: { roots }, isRequired }) => {
    const encoding = content.node.get('encoding')?.get(key);
    const [style, explode] = [encoding?.text('style'), encoding?.looseFlag('explode')];
    const headers = encoding?.get('headers');
    if (headers?.members?.size) {
      context.lose(
        site,
        headers,
        'the IDL does not support headers on a multipart field, so they are left out',
      );
    }
    const mediaType = encoding?.text('contentType')?.toLowerCase();
    return {
      node,
      settings: encoding,
      name: key,
      in: 'form',
      isRequired,
      schemas: roots,
      style,
      explode,
      mediaType,
    };
  });
}
