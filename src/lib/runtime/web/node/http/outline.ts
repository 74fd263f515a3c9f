// What the app can learn about the listener that it serves, through routers mounted in routers.
import { routeUnder, type RouteInfo } from './matched-route.js';

interface Part {
  readonly routes?: readonly RouteInfo[];
  /** The path of an `apiDocs` page. */
  readonly docs?: string;
  /** The middleware and the mounted listeners that requests are handed to. */
  readonly inner?: readonly { readonly prefix: string; readonly listener: object }[];
}

export interface Outline {
  readonly routes: readonly RouteInfo[];
  readonly docs: string | undefined;
}

const parts = new WeakMap<object, () => Part>();

export function describeListener<Listener extends object>(
  listener: Listener,
  describe: () => Part,
): Listener {
  parts.set(listener, describe);
  return listener;
}

/** It is empty for a listener that is not ours, such as an Express app. */
export function outlineOf(listener: object, prefix = '', outer: readonly object[] = []): Outline {
  const { routes = [], docs, inner = [] } = parts.get(listener)?.() ?? {};
  const visited = [...outer, listener];
  const outlines = inner
    .filter((each) => !visited.includes(each.listener))
    .map((each) => outlineOf(each.listener, prefix + each.prefix, visited));
  return {
    routes: [
      ...routes.map((route) => routeUnder(prefix, route)),
      ...outlines.flatMap((outline) => outline.routes),
    ],
    docs: docs === undefined ? outlines.find((each) => each.docs)?.docs : prefix + docs || '/',
  };
}
