// The router of the first release knows only `decode`, `handle` and `encode`, and sends no error but
// its own. There, the handler's turn does all the rest, and an error is sent as if it were a result.
import { Refusal } from './refusal.js';
import { answerOf, type Context, type RawRequest, type Route } from './route.js';
import type { InvalidIssue } from './problem.js';

class Postponed {
  readonly raw: RawRequest;

  constructor(raw: RawRequest) {
    this.raw = raw;
  }
}

class Written {
  readonly text: string;

  constructor(text = '') {
    this.text = text;
  }
}

export function onFirstRouter(route: Route): Route {
  return {
    ...route,
    // With `none`, that router would drop the body of an error.
    response: route.response === 'stream' ? 'stream' : 'json',
    decode: (raw) =>
      raw.takesAnswers ? route.decode(raw) : { request: new Postponed(raw), errors: undefined },
    handle: (request, context) =>
      request instanceof Postponed
        ? handleWhole(route, request.raw, context)
        : route.handle(request, context),
    encode: (result) => (result instanceof Written ? result.text : route.encode(result)),
  };
}

async function handleWhole(route: Route, raw: RawRequest, context: Context): Promise<unknown> {
  try {
    await route.admit?.(raw, context);
    if (route.rawBody) throw needsNewerRouter(route);
    const { request, errors } = route.decode(raw);
    if (errors && route.refuse) throw await route.refuse(errors as InvalidIssue[], context);
    if (errors) {
      throw new Refusal({
        title: 'Bad Request',
        status: 400,
        detail: 'The request is invalid.',
        errors,
      });
    }
    const result: unknown = await route.handle(request, context);
    if (!route.answer) return result;
    const { status, type, content } = route.answer(result, context);
    if (typeof content === 'object') throw needsNewerRouter(route);
    // The handler may have set another.
    const { statusCode = status } = context as { statusCode?: number };
    return written(context, statusCode, type, content);
  } catch (error) {
    const answer = answerOf(error);
    if (!answer) throw error;
    for (const [name, value] of Object.entries(answer.headers)) context.setHeader(name, value);
    const result = written(context, answer.problem.status, answer.type, answer.text);
    return route.response === 'stream' ? [] : result;
  }
}

function written(context: Context, status: number, type?: string, text?: string): Written {
  context.status(status);
  if (type) context.setHeader('content-type', type);
  return new Written(text);
}

function needsNewerRouter({ name }: Route): Error {
  return new Error(`The raw body of ${name} needs a newer router. Upgrade gs-toolchain.`);
}
