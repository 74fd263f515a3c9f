import { isThenable } from '../../../base/async.js';
import { bind } from '../binding/bind.js';
import { discardRest, setErrorHeaders } from '../failure.js';
import type { HandlerContext } from '../handler-context.js';
import { HttpError } from '../http-error.js';
import { sendValue } from '../rendering/values.js';
import { PASS, type HandlerEndpoint } from './endpoint.js';
import type { Renderer } from './route-types.js';

/** Binds, handles and renders one request to a hand-written route. It never rejects. */
export async function runHandler(
  context: HandlerContext,
  { handler, schemas, scope }: HandlerEndpoint,
  pass: () => void,
): Promise<void> {
  const { activity } = context.shared;
  const { renderer } = scope;
  activity.enter();
  // Node reports a write after the end in this way, and with no listener it ends the process.
  context.res.on('error', (error) => context.report(error));
  try {
    if (schemas) context.input = await bind(context, schemas);
    let value = handler(context);
    if (isThenable(value)) value = await value;
    if (value === PASS) return pass();
    if (context.sending) await finishSending(context, value);
    if (isAnswered(context, value)) return;

    if (renderer) value = await render(context, renderer, { value });
    const streaming = isAnswered(context, value) ? undefined : sendValue(context, value);
    if (streaming) await streaming;
  } catch (error) {
    await renderError(context, renderer, error);
  } finally {
    activity.leave();
  }
}

/** A handler takes the response over by returning it, or by piping a stream to it. */
function isAnswered({ hasStarted, res }: HandlerContext, value: unknown): boolean {
  return hasStarted || value === res || (value === undefined && res.listenerCount('unpipe') > 0);
}

async function finishSending(context: HandlerContext, value: unknown): Promise<void> {
  const { sending } = context;
  context.sending = undefined;
  try {
    await sending;
  } catch (error) {
    // A handler that returns something else has caught this already.
    if (value === undefined || context.hasStarted) throw error;
  }
}

async function render(
  context: HandlerContext,
  renderer: Renderer,
  outcome: Parameters<Renderer>[1],
): Promise<unknown> {
  const value = await renderer(context, outcome);
  await finishSending(context, value);
  return value;
}

/** Sends an error as `renderer` would have it, or else as a problem. It never rejects. */
export async function renderError(
  context: HandlerContext,
  renderer: Renderer | undefined,
  thrown: unknown,
): Promise<void> {
  if (!renderer || context.hasStarted || context.isDisconnection(thrown)) {
    return context.fail(thrown);
  }
  const error = context.report(thrown);
  // It has been logged if it should be, and without its cause it is not logged again.
  const { problem, headers, status } = error;
  const options = { title: problem.title, extensions: problem, headers };
  const reported = new HttpError(status, undefined, options);
  try {
    if (error === thrown) context.applyHeaders();
    else context.takeHeaders();
    setErrorHeaders(error, context.res);
    context.status(status);
    context.sending = undefined;

    const value = await render(context, renderer, { error });
    if (!isAnswered(context, value)) {
      if (value === undefined) return context.fail(reported);
      await sendValue(context, value);
    }
    discardRest(context.req);
  } catch (failure) {
    context.fail(failure === error ? reported : failure);
  }
}
