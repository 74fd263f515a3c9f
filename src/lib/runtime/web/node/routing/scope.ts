import type { AnyHandler } from '../handler/handler-context.js';
import type { Renderer } from '../handler/route-types.js';
import type { Middleware } from '../http/middleware.js';

/** What a router, a group or a route hands down. Each route keeps its scope, and so its guards. */
export class Scope {
  readonly prefix: string;
  /** The middleware added here. */
  readonly own: Middleware[] = [];
  /** What runs after routing: that of each scope from the outermost group down to this one. */
  chain: readonly Middleware[];
  ownRenderer: Renderer | undefined;
  ownMethodNotAllowed: AnyHandler | undefined;
  readonly #parent: Scope | undefined;
  readonly #children: Scope[] = [];

  constructor(parent?: Scope, prefix = '') {
    this.#parent = parent;
    this.prefix = (parent?.prefix ?? '') + prefix;
    this.chain = parent?.chain ?? [];
    if (parent) parent.#children.push(this);
  }

  get renderer(): Renderer | undefined {
    return this.ownRenderer ?? this.#parent?.renderer;
  }

  get methodNotAllowed(): AnyHandler | undefined {
    return this.ownMethodNotAllowed ?? this.#parent?.methodNotAllowed;
  }

  use(middleware: readonly Middleware[]): void {
    if (middleware.some((entry) => typeof entry !== 'function')) {
      throw new TypeError(
        'use() takes only middleware functions. To add one under a path, call mount().',
      );
    }
    this.own.push(...middleware);
    this.#link();
  }

  #link(): void {
    if (this.#parent) this.chain = [...this.#parent.chain, ...this.own];
    for (const child of this.#children) child.#link();
  }
}
