// The errors that the IDL declares: what a handler throws, and what a client makes of the response.
import { ApiError } from './api-error.js';
import { decode } from './codec.js';
import { DecodeError } from './issues.js';
import { parseJson } from './json.js';
import { isObject, own, type JsonObject } from './objects.js';
import { filledIn, readPayload, writePayload, type PayloadSpec } from './payload.js';
import type { Problem } from './problem.js';
import { bareType, PROBLEM_JSON } from './refusal.js';
import { ERROR_ANSWER, type ErrorAnswer } from './route.js';
import type { Write } from './write-values.js';

export interface ErrorSpec extends PayloadSpec {
  readonly name: string;
  readonly status: number | '4XX' | '5XX' | 'default';
  readonly title: string;
  /** For a problem document, its `type` member. */
  readonly problemType?: string;
  /** Writes the whole value, with the fields that are headers. */
  readonly write?: Write<never>;
}

export interface ErrorDetails {
  /** A problem's `detail`, and the error's message. */
  readonly detail?: string | undefined;
  /** More headers for the response. */
  readonly headers?: Readonly<Record<string, string>> | undefined;
  /** For the log. It is never sent. */
  readonly cause?: unknown;
}

/** For an error that is declared with a range of statuses. */
export interface ErrorDetailsWithStatus extends ErrorDetails {
  readonly status: number;
}

class Arrival {
  readonly problem: Problem;
  readonly headers: Headers;

  constructor(problem: Problem, headers: Headers) {
    this.problem = problem;
    this.headers = headers;
  }
}

export class DeclaredError<Name extends string, Data> extends ApiError<Name> {
  readonly data: Data;

  constructor(spec: ErrorSpec, data: unknown, details: ErrorDetails | Arrival = {}) {
    const hasArrived = details instanceof Arrival;
    const value: unknown = hasArrived || !spec.read ? data : filledIn(data, spec.read);
    const answer = hasArrived ? undefined : toAnswer(spec, value, details);
    const { problem, headers } = answer
      ? { ...answer, headers: toHeaders(answer) }
      : (details as Arrival);
    super(problem, headers);
    this.data = value as Data;
    Object.assign(this, { name: spec.name }, 'cause' in details && { cause: details.cause });
    // One that a client got has no answer, so it is never forwarded by accident.
    Object.defineProperty(this, ERROR_ANSWER, { value: () => answer });
  }
}

function toHeaders(answer: ErrorAnswer): Headers {
  const headers = new Headers();
  for (const [name, value] of Object.entries(answer.headers)) {
    for (const text of [value].flat()) headers.append(name, text);
  }
  return headers;
}

function hasStatus({ status: declared }: ErrorSpec, status: number): boolean {
  if (!Number.isInteger(status) || status < 400 || status > 599) return false;
  return (
    declared === status || declared === 'default' || declared === `${Math.floor(status / 100)}XX`
  );
}

function toAnswer(spec: ErrorSpec, value: unknown, details: ErrorDetails): ErrorAnswer {
  const { title, problemType: type } = spec;
  const { status = spec.status as number, detail } = details as Partial<ErrorDetailsWithStatus>;
  if (!hasStatus(spec, status)) {
    throw new RangeError(
      `The status of ${spec.name} must fit ${spec.status}, and ${status} does not`,
    );
  }
  const { headers: declared, content } = writePayload(spec, value);
  const headers = { ...details.headers, ...declared };
  const text = content?.content as string | undefined;
  const whole = spec.write?.(value as never);
  const standard = {
    ...(type !== undefined && { type }),
    title,
    status,
    ...(detail !== undefined && { detail }),
  };
  if (type === undefined) {
    const event = withMembers({ title, status }, whole === undefined ? '{}' : `{"body":${whole}}`);
    return { problem: standard, headers, type: content?.type, text, event };
  }
  const body = withMembers(standard, text);
  return {
    problem: JSON.parse(body) as Problem,
    headers,
    type: PROBLEM_JSON,
    text: body,
    event: withMembers(standard, whole),
  };
}

function withMembers(first: object, more = '{}'): string {
  const text = JSON.stringify(first);
  return more === '{}' ? text : `${text.slice(0, -1)},${more.slice(1)}`;
}

interface ErrorClass {
  new (...parameters: never): ApiError;
  readonly spec: ErrorSpec;
}

/** An error as it came: a response, or the data of a stream's `error` event. */
export interface Failure {
  readonly problem: Problem;
  readonly headers: Headers;
  readonly text: string;
  readonly isEvent: boolean;
}

/** Gives the declared error that a failure is, if any. */
export function declaredErrors(
  ...classes: ErrorClass[]
): (failure: Failure) => Promise<ApiError | undefined> {
  const rankOf = ({ spec }: ErrorClass): number =>
    spec.status === 'default' ? 2 : Number(typeof spec.status === 'string');
  const ranked = classes.sort((a, b) => rankOf(a) - rankOf(b));

  return async (failure) => {
    const { problem, headers } = failure;
    const fitting = ranked.filter(({ spec }) => hasStatus(spec, problem.status));
    const chosen =
      fitting.find(
        ({ spec }) => spec.problemType !== undefined && spec.problemType === problem.type,
      ) ?? fitting.find(({ spec }) => spec.problemType === undefined && mayHold(failure, spec));
    if (!chosen) return undefined;
    try {
      const data = await dataOf(chosen.spec, failure);
      // A plain error has no title on the wire.
      const { title } = chosen.spec.problemType === undefined ? chosen.spec : problem;
      return Reflect.construct(
        DeclaredError,
        [chosen.spec, data, new Arrival({ ...problem, title }, headers)],
        chosen,
      );
    } catch (error) {
      if (error instanceof DecodeError) return undefined;
      throw error;
    }
  };
}

/** The server's own 400 is no plain error, though a type without required fields would fit it. */
function mayHold({ problem, headers, isEvent }: Failure, { read, body }: ErrorSpec): boolean {
  if (isEvent) return !read || 'body' in problem;
  const isProblem = bareType(headers.get('content-type')) === PROBLEM_JSON;
  return !isProblem || !body || body.type === PROBLEM_JSON;
}

/** Throws a `DecodeError` if the failure does not fit the declaration. */
async function dataOf(spec: ErrorSpec, { headers, text, isEvent }: Failure): Promise<unknown> {
  const isPlain = spec.problemType === undefined;
  if (isEvent) {
    const json = parseJson(text, spec.exact);
    const value = isPlain && isObject(json) ? own<JsonObject, string>(json, 'body') : json;
    return spec.read && decode(value, spec.read, { lenient: true });
  }
  return readPayload(spec, {
    headers,
    text: () => Promise.resolve(text),
    stream: () => new ReadableStream(),
  });
}
