import FindMyWay from 'find-my-way';
import { malformed } from './url-encoded.js';

const PARAMETER = /^\{(.+?)(\.\.\.)?\}$/;

interface Entry<Target> {
  readonly target: Target;
  /** From each parameter's name to its key in find-my-way, which allows fewer characters. */
  readonly keys: ReadonlyMap<string, string>;
}

export class Match<Target> {
  readonly target: Target;
  readonly queryText: string;
  readonly #keys: ReadonlyMap<string, string>;
  readonly #values: Record<string, string | undefined>;

  constructor(entry: Entry<Target>, values: Record<string, string | undefined>, queryText: string) {
    this.target = entry.target;
    this.queryText = queryText;
    this.#keys = entry.keys;
    this.#values = values;
  }

  parameter(name: string): string | undefined {
    const key = this.#keys.get(name);
    return key === undefined ? undefined : this.#values[key];
  }
}

/** Finds what serves a method and a URL. A static segment beats a parameter, which beats a rest. */
export class RouteTable<Target> {
  readonly #methods = new Set<string>();
  readonly #patterns = new Set<string>();
  readonly #tree = FindMyWay({
    // Node bounds the length of a URL already.
    maxParamLength: Infinity,
    // Left as text, since most routes never read it.
    querystringParser: (text) => text,
    onBadUrl: () => undefined,
  });

  /** `path` has `{name}` for a parameter, and a last `{name...}` for the rest. */
  add(method: string, path: string, target: Target): void {
    const keys = new Map<string, string>();
    const segments = path.split('/').map((segment) => {
      const [, name, isRest] = PARAMETER.exec(segment) ?? [];
      if (name === undefined) return segment.replaceAll(':', '::');
      const key = isRest ? '*' : `p${keys.size}`;
      keys.set(name, key);
      return isRest ? key : `:${key}`;
    });

    const pattern = segments.join('/');
    if (this.#patterns.has(`${method} ${pattern}`)) {
      throw new Error(`The route ${method} ${path} is registered twice`);
    }
    this.#patterns.add(`${method} ${pattern}`);
    this.#methods.add(method);
    const entry: Entry<Target> = { target, keys };
    this.#tree.on(method as FindMyWay.HTTPMethod, pattern, () => undefined, entry);
  }

  /** HEAD falls back on GET. Throws a 400 for a URL that cannot be decoded. */
  find(method: string, url: string): Match<Target> | undefined {
    return (
      this.#findExactly(method, url) ?? (method === 'HEAD' ? this.find('GET', url) : undefined)
    );
  }

  methodsFor(url: string): string[] {
    const candidates = new Set([...this.#methods, 'HEAD']);
    return [...candidates].filter((method) => this.find(method, url)).sort();
  }

  #findExactly(method: string, url: string): Match<Target> | undefined {
    const found = this.#tree.find(method as FindMyWay.HTTPMethod, url);
    if (!found) return undefined;
    const entry = found.store as Entry<Target> | null;
    if (!entry) {
      if (url === '*') return undefined;
      throw malformed('path', 'has a malformed percent-escape');
    }
    // find-my-way would let `/books/` match `/books/{id}`.
    for (const key of entry.keys.values()) {
      if (key !== '*' && found.params[key] === '') return undefined;
    }
    return new Match(entry, found.params, found.searchParams as unknown as string);
  }
}
