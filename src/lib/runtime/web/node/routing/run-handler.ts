import { isThenable } from '../../../../base/async.js';
import { HttpError } from '../../core/http-error.js';
import { isMeant } from '../../core/problem.js';
import { bind } from '../handler/bind.js';
import type { HandlerContext } from '../handler/handler-context.js';
import type { Renderer } from '../handler/route-types.js';
import { discardRest, setErrorHeaders } from '../http/failure.js';
import { sendValue } from '../rendering/values.js';
import { PASS, type HandlerEndpoint } from './endpoint.js';

/** Binds, handles and renders one request to a hand-written route. It never rejects. */
export async function runHandler(
  context: HandlerContext,
  { handler, schemas, scope }: HandlerEndpoint,
  pass: () => void,
): Promise<void> {
  const { activity } = context.node.shared;
  const { renderer } = scope;
  activity.enter();
  // Node reports a write after the end in this way, and with no listener it ends the process.
  context.res.on('error', (error) => context.node.report(error));
  try {
    if (schemas) context.input = await bind(context, schemas);
    let value = handler(context);
    if (isThenable(value)) value = await value;
    if (value === PASS) return pass();
    if (context.sending) await finishSending(context, value);
    if (isAnswered(context, value)) return;

    if (renderer) value = await render(context, renderer, { value });
    const streaming = isAnswered(context, value) ? undefined : sendValue(context.node, value);
    if (streaming) await streaming;
  } catch (error) {
    await renderError(context, renderer, error);
  } finally {
    activity.leave();
  }
}

/** A handler takes the response over by returning it, or by piping a stream to it. */
function isAnswered({ node, res }: HandlerContext, value: unknown): boolean {
  return (
    node.hasStarted || value === res || (value === undefined && res.listenerCount('unpipe') > 0)
  );
}

async function finishSending(context: HandlerContext, value: unknown): Promise<void> {
  const { sending } = context;
  context.sending = undefined;
  try {
    await sending;
  } catch (error) {
    // A handler that returns something else has caught this already.
    if (value === undefined || context.node.hasStarted) throw error;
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
  if (!renderer || context.node.hasStarted || context.node.isDisconnection(thrown)) {
    return context.node.fail(thrown);
  }
  const error = context.node.report(thrown);
  // It has been logged if it should be, and without its cause it is not logged again.
  const { problem, headers, status } = error;
  const options = { title: problem.title, extensions: problem, headers };
  const reported = new HttpError(status, undefined, options);
  try {
    if (isMeant(thrown)) context.node.applyHeaders();
    else context.node.takeHeaders();
    setErrorHeaders(error, context.res);
    context.status(status);
    context.sending = undefined;

    const value = await render(context, renderer, { error });
    if (!isAnswered(context, value)) {
      if (value === undefined) return context.node.fail(reported);
      await sendValue(context.node, value);
    }
    discardRest(context.req);
  } catch (failure) {
    context.node.fail(failure === error ? reported : failure);
  }
}
