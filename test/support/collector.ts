import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { start } from './web.js';

const flat = (attributes = []) =>
  Object.fromEntries(attributes.map(({ key, value }) => [key, Object.values(value)[0]]));

/** Receives OTLP over HTTP on loopback. `env` points an SDK at it. */
export async function startCollector() {
  const spans = [];
  const points = [];
  const server = createServer(async (req, res) => {
    const { resourceSpans = [], resourceMetrics = [] } = await json(req);
    for (const { resource, scopeSpans } of resourceSpans) {
      for (const span of scopeSpans.flatMap((scope) => scope.spans)) {
        spans.push({
          ...span,
          attributes: flat(span.attributes),
          resource: flat(resource.attributes),
        });
      }
    }
    const scopes = resourceMetrics.flatMap((each) => each.scopeMetrics);
    for (const { name, unit, histogram } of scopes.flatMap((scope) => scope.metrics)) {
      for (const point of histogram?.dataPoints ?? []) {
        points.push({ ...point, name, unit, attributes: flat(point.attributes) });
      }
    }
    res.setHeader('content-type', 'application/json').end('{}');
  });
  const env = {
    OTEL_EXPORTER_OTLP_ENDPOINT: (await start(server)).url,
    OTEL_EXPORTER_OTLP_PROTOCOL: 'http/json',
    // Nothing is sent before the flush at the stop.
    OTEL_BSP_SCHEDULE_DELAY: '600000',
  };
  return { spans, points, env };
}
