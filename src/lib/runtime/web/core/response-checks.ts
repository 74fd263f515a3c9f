// The option checkResponses. What it finds is logged, and the response is sent all the same.
import { answerOf, type Route } from '../../../wire/route.js';
import type { BaseContext } from './base-context.js';
import { HttpError } from './http-error.js';
import { log } from './problem.js';

export function checkResult(
  route: Route,
  context: BaseContext,
  result: unknown,
  status: number,
): void {
  report(route, context, route.check?.(result, status) ?? []);
}

/** A server's own failure needs no declaration, and neither does a body that it could not read. */
export function checkError(route: Route, context: BaseContext, error: unknown): void {
  const status = error instanceof HttpError ? error.status : answerOf(error)?.problem.status;
  const isUnreadable = route.rawBody === 'file' && (status === 400 || status === 413);
  if (
    !route.check ||
    status === undefined ||
    status >= 500 ||
    isUnreadable ||
    route.declares?.(error)
  ) {
    return;
  }
  report(route, context, [
    `it threw ${(error as Error).name} with the status ${status}, which is not among its errors`,
  ]);
}

function report({ name }: Route, context: BaseContext, findings: readonly string[]): void {
  if (findings.length === 0) return;
  const error = new Error(`${name}: ${findings.join('; ')}`);
  log(
    error,
    'gave a response that its IDL does not declare',
    context.origin,
    context.shared.settings.logger,
  );
}
