// What stands in for the user's code: handlers, and the errors for bad input and credentials.
import { setTimeout as sleep } from 'node:timers/promises';
import { HttpError } from '../../../runtime/web/index.js';
import type { IncomingFile } from '../../../wire/files.js';
import { own, type JsonObject } from '../../../wire/objects.js';
import type { RequestIssue } from '../../../wire/problem.js';
import type { Context } from '../../../wire/route.js';
import { challengeOf } from '../../idl/analysis/challenge.js';
import type { DeclaredError, Rpc } from '../../idl/model.js';
import { withEcho } from './echo.js';
import type { GeneratedServer, StandIn } from './load-server.js';
import { choose, parsePrefer, statusFor } from './prefer.js';
import type { Samples } from './samples.js';

const PAUSE_MILLISECONDS = 100;
const APPLIED_HEADER = 'Preference-Applied';
/** The sample of an `invalid` error does not say what was wrong, so this header does. */
const ISSUE_HEADER = 'X-Request-Issue';
const LONGEST_ISSUE = 500;

const OWN_DETAILS: Record<number, string> = {
  400: 'The request is invalid.',
  401: 'The credential was rejected.',
};

export const OWN_HEADERS = [APPLIED_HEADER, ISSUE_HEADER];

export function standInFor(rpc: Rpc, server: GeneratedServer, samples: Samples): StandIn {
  const { invalid, unauthorized } = rpc;

  function sampleError(error: DeclaredError, status: number, detail?: string): Error {
    return server.makeError(error, samples.of(error)[0], { status, detail });
  }

  return {
    async handle(request, context) {
      await discardUpload(rpc, request);
      const preference = parsePrefer(context.header('prefer'));
      const choice = choose(rpc, preference);
      const applied = Object.entries(preference).filter(([, value]) => value !== undefined);
      if (applied.length > 0) {
        context.setHeader(APPLIED_HEADER, applied.map((pair) => pair.join('=')).join(', '));
      }
      if ('error' in choice) {
        const { error, status } = choice;
        if (error ? error === unauthorized : status === 401) challenge(rpc, context);
        throw error ? sampleError(error, status) : new HttpError(status, OWN_DETAILS[status]);
      }
      const { response } = choice;
      const values = samples.of(response);
      if (rpc.stream) return paced(values, context.signal);
      const body = withEcho(rpc, response, request, values[0]);
      return rpc.responses.length > 1 ? { status: response.status, body } : body;
    },
    onInvalid(issues, context) {
      const detail = describe(issues);
      context.setHeader(ISSUE_HEADER, detail.replace(/[^ -~]/g, '?'));
      return invalid && sampleError(invalid, statusFor(invalid, 400), detail);
    },
    onUnauthorized: () => unauthorized && sampleError(unauthorized, statusFor(unauthorized, 401)),
  };
}

function challenge({ auth }: Rpc, context: Context): void {
  if (auth) context.setHeader('www-authenticate', challengeOf(auth));
}

function describe(issues: readonly RequestIssue[]): string {
  const texts = issues.map((issue) =>
    [issue.in, issue.pointer, issue.detail].filter(Boolean).join(' '),
  );
  return texts.join('; ').slice(0, LONGEST_ISSUE);
}

/** Reads a raw file to its end, as a real handler would, so that its limit holds. */
async function discardUpload({ request }: Rpc, value: unknown): Promise<void> {
  const { kind, field } = request?.body ?? {};
  if (kind !== 'file' || !field) return;
  const file = request?.isWrapped ? value : own(value as JsonObject, field.jsonName);
  await (file as IncomingFile | undefined)?.stream().pipeTo(new WritableStream());
}

async function* paced(events: readonly unknown[], signal: AbortSignal): AsyncGenerator<unknown> {
  for (const [index, event] of events.entries()) {
    if (index > 0) await sleep(PAUSE_MILLISECONDS, undefined, { signal });
    yield event;
  }
}
