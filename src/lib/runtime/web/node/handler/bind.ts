import { toIssue } from '../../../../wire/issues.js';
import type { RequestIssue, Source } from '../../../../wire/problem.js';
import { MAX_ISSUES } from '../../../../wire/reader.js';
import { invalid } from '../../core/refusals.js';
import { validateText } from '../binding/conversion.js';
import { emptyObject, nest } from '../binding/nesting.js';
import { pathOf, type SchemaResult, type StandardSchema } from '../binding/standard-schema.js';
import type { HandlerContext } from './handler-context.js';

export const SOURCES = ['path', 'query', 'header', 'cookie', 'body'] as const;

export type Schemas = { readonly [Name in Source]?: StandardSchema | undefined };

/** Gives `ctx.input`, or throws a 400 that lists the mistakes in every part of the request. */
export async function bind(context: HandlerContext, schemas: Schemas): Promise<object> {
  const input: Partial<Record<Source, unknown>> = {};
  const errors: RequestIssue[] = [];
  let isValid = true;
  for (const source of SOURCES) {
    const schema = schemas[source];
    if (!schema) continue;
    const result = await validate(context, source, schema);
    if (!result.issues) {
      input[source] = result.value;
      continue;
    }
    isValid = false;
    for (const issue of result.issues.slice(0, MAX_ISSUES - errors.length)) {
      errors.push({ in: source, ...toIssue({ path: pathOf(issue), detail: issue.message }) });
    }
  }
  if (!isValid) throw invalid(errors);
  return input;
}

async function validate(
  context: HandlerContext,
  source: Source,
  schema: StandardSchema,
): Promise<SchemaResult> {
  if (source === 'query') return validateText(schema, nest(context.queryFields, source));
  if (source === 'body') {
    const { requestBody } = context;
    const value = await requestBody.value();
    return requestBody.isTextual
      ? validateText(schema, value)
      : schema['~standard'].validate(value);
  }
  // A copy, because conversion works in place.
  return validateText(schema, Object.assign(emptyObject(), textsOf(context, source)));
}

function textsOf(context: HandlerContext, source: 'path' | 'header' | 'cookie'): object {
  if (source === 'path') return context.params;
  return source === 'header' ? context.req.headers : context.node.cookies;
}
