import {
  context,
  metrics,
  propagation,
  ROOT_CONTEXT,
  SpanKind,
  SpanStatusCode,
  trace,
  type Attributes,
  type Histogram,
  type Span,
} from '@opentelemetry/api';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { HttpHandler } from '../app/context.js';
import { contextSetUp, runInRequest } from '../web/node/http/current-request.js';
import { watchFailures } from '../web/node/http/failure.js';
import { matchedRoute } from '../web/node/http/matched-route.js';
import type { Enter } from '../web/node/http/resume.js';
import { knownMethods, OTHER_METHOD, requestDetails, requestLabels } from './http-attributes.js';

const SCOPE = 'gs-toolchain';
/** In seconds, as the semantic conventions advise. */
const BUCKETS = [0.005, 0.01, 0.025, 0.05, 0.075, 0.1, 0.25, 0.5, 0.75, 1, 2.5, 5, 7.5, 10];

/** Runs `handler` in a server span, and as the current request. */
export function traceRequests(handler: HttpHandler): HttpHandler {
  const tracer = trace.getTracer(SCOPE);
  const methods = knownMethods();
  const durations = metrics.getMeter(SCOPE).createHistogram('http.server.request.duration', {
    description: 'Duration of HTTP server requests.',
    unit: 's',
    advice: { explicitBucketBoundaries: BUCKETS },
  });
  contextSetUp.isKept = true;

  return (req, res) => {
    const method = req.method && methods.has(req.method) ? req.method : OTHER_METHOD;
    const name = method === OTHER_METHOD ? 'HTTP' : method;
    const labels = requestLabels(req, method);
    const attributes = Object.assign(requestDetails(req, method), labels);
    const parent = propagation.extract(ROOT_CONTEXT, req.headers);
    const span = tracer.startSpan(name, { kind: SpanKind.SERVER, attributes }, parent);
    endWithResponse(req, res, { span, name, labels, durations });
    const traced = trace.setSpan(parent, span);
    const enterTrace: Enter = (work) => context.with(traced, work);
    return runInRequest(req, res, () => handler(req, res), enterTrace);
  };
}

interface Recording {
  readonly span: Span;
  /** The span's name, until the route is known. */
  readonly name: string;
  readonly labels: Attributes;
  readonly durations: Histogram;
}

function endWithResponse(req: IncomingMessage, res: ServerResponse, recording: Recording): void {
  const { span, name, labels, durations } = recording;
  const startedAt = performance.now();
  let errorType: string | undefined;
  let hasEnded = false;

  function end(): void {
    if (hasEnded) return;
    hasEnded = true;
    const route = matchedRoute(req);
    // A client that left before the answer has no status, and that is no error of the server's.
    const status = res.headersSent ? res.statusCode : undefined;
    if (status !== undefined) labels['http.response.status_code'] = status;
    if (status !== undefined && status >= 500) errorType ??= String(status);
    if (errorType !== undefined) {
      labels['error.type'] = errorType;
      span.setStatus({ code: SpanStatusCode.ERROR });
    }
    if (route) {
      labels['http.route'] = route.path;
      span.updateName(`${name} ${route.path}`);
    }
    if (route?.name !== undefined) span.setAttribute('rpc.method', route.name);
    span.setAttributes(labels).end();
    durations.record((performance.now() - startedAt) / 1000, labels);
  }

  watchFailures(res, (error) => {
    if (hasEnded) return;
    // The class, since `name` can be set to any text.
    errorType = (error instanceof Error && error.constructor.name) || '_OTHER';
    span.recordException(error instanceof Error ? error : String(error));
  });
  // A WebSocket's handshake finishes long before it closes, and a cut response only closes.
  res.on('finish', end).on('close', end);
}
