import type { RequestIssue, Source } from '../../../../wire/problem.js';
import { MAX_ISSUES } from '../../../../wire/reader.js';
import { invalid, issueAt } from '../../core/refusals.js';
import { emptyObject, nest } from '../binding/nesting.js';
import type { StandardSchema } from '../binding/standard-schema.js';
import { validate, type Verdict } from '../binding/validate.js';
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
    const result = await validatePart(context, source, schema);
    if (!result.issues) {
      input[source] = result.value;
      continue;
    }
    isValid = false;
    for (const { issue, path } of result.issues.slice(0, MAX_ISSUES - errors.length)) {
      errors.push(issueAt(source, path, issue.message));
    }
  }
  if (!isValid) throw invalid(errors);
  return input;
}

async function validatePart(
  context: HandlerContext,
  source: Source,
  schema: StandardSchema,
): Promise<Verdict> {
  if (source === 'query') return validate(schema, nest(context.queryFields, source), 'form');
  if (source === 'body') {
    const { requestBody } = context;
    return validate(schema, await requestBody.value(), requestBody.kind);
  }
  // A copy, because conversion works in place.
  return validate(schema, Object.assign(emptyObject(), textsOf(context, source)), 'text');
}

function textsOf(context: HandlerContext, source: 'path' | 'header' | 'cookie'): object {
  if (source === 'path') return context.params;
  return source === 'header' ? context.req.headers : context.node.cookies;
}
