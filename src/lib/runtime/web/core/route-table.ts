// Routing libraries for Node import its modules and compile code at run time. Workers allow neither.
import { splitSegment } from '../../../wire/texts.js';
import { namesIn, parsePattern, type Segment } from './pattern.js';
import { malformed } from './refusals.js';
import type { Target } from './target.js';

/** In place of a method, it stands for all that have no route of their own. */
export const ANY_METHOD = 'ANY';

interface Entry<Endpoint> {
  readonly endpoint: Endpoint;
  readonly pattern: string;
  readonly names: readonly string[];
}

export class Match<Endpoint> {
  readonly endpoint: Endpoint;
  readonly queryText: string;
  readonly #names: readonly string[];
  readonly #values: readonly string[];

  constructor(
    entry: Omit<Entry<Endpoint>, 'pattern'>,
    values: readonly string[],
    queryText: string,
  ) {
    this.endpoint = entry.endpoint;
    this.queryText = queryText;
    this.#names = entry.names;
    this.#values = values;
  }

  parameter(name: string): string | undefined {
    const index = this.#names.indexOf(name);
    return index === -1 ? undefined : this.#values[index];
  }

  /** The same parameters, for something else to serve. */
  servedBy<Other>(endpoint: Other): Match<Other> {
    return new Match({ endpoint, names: this.#names }, this.#values, this.queryText);
  }

  parameters(): Record<string, string> {
    const all = Object.create(null) as Record<string, string>;
    for (const [index, name] of this.#names.entries()) all[name] = this.#values[index] ?? '';
    return all;
  }
}

/** One place in the tree of patterns, which has a level for each segment. */
class Branch<Endpoint> {
  readonly entries = new Map<string, Entry<Endpoint>>();
  readonly statics = new Map<string, Branch<Endpoint>>();
  /** Those with more text come first. */
  readonly mixed: { texts: readonly string[]; branch: Branch<Endpoint> }[] = [];
  /** Those with a constraint come first. */
  readonly parameters: { constraint: RegExp | undefined; branch: Branch<Endpoint> }[] = [];
  rest: Branch<Endpoint> | undefined;

  child(segment: Segment): Branch<Endpoint> {
    if (segment.kind === 'rest') return (this.rest ??= new Branch());
    if (segment.kind === 'static') {
      const branch = this.statics.get(segment.text) ?? new Branch();
      this.statics.set(segment.text, branch);
      return branch;
    }
    if (segment.kind === 'mixed') return this.#mixedChild(segment.texts);
    const { constraint } = segment;
    const known = this.parameters.find((other) => other.constraint?.source === constraint?.source);
    if (known) return known.branch;
    const branch = new Branch<Endpoint>();
    this.parameters.push({ constraint, branch });
    this.parameters.sort((a, b) => Number(!a.constraint) - Number(!b.constraint));
    return branch;
  }

  #mixedChild(texts: readonly string[]): Branch<Endpoint> {
    const known = this.mixed.find((other) => other.texts.join('/') === texts.join('/'));
    if (known) return known.branch;
    const branch = new Branch<Endpoint>();
    this.mixed.push({ texts, branch });
    this.mixed.sort((a, b) => b.texts.join('').length - a.texts.join('').length);
    return branch;
  }
}

/** One walk down the tree, which turns back where a branch has no route for the method. */
class Search {
  readonly values: string[] = [];
  readonly #path: string;
  readonly #isEscaped: boolean;
  readonly #method: string;
  readonly #fallback: string;

  constructor(path: string, method: string, fallback: string) {
    this.#path = path;
    this.#isEscaped = path.includes('%');
    this.#method = method;
    this.#fallback = fallback;
    if (this.#isEscaped) this.#decode(path);
  }

  from<Endpoint>(branch: Branch<Endpoint>, start: number): Entry<Endpoint> | undefined {
    const path = this.#path;
    if (start > path.length) return this.#entryOf(branch);
    const slash = path.indexOf('/', start);
    const end = slash === -1 ? path.length : slash;
    const segment = this.#decode(path.slice(start, end));

    const exact = branch.statics.size > 0 ? branch.statics.get(segment) : undefined;
    const found = exact && this.from(exact, end + 1);
    if (found) return found;

    for (const mixed of branch.mixed) {
      const values = splitSegment(mixed.texts, segment);
      if (!values) continue;
      this.values.push(...values);
      const entry = this.from(mixed.branch, end + 1);
      if (entry) return entry;
      this.values.length -= values.length;
    }

    for (const parameter of branch.parameters) {
      if (segment === '' || parameter.constraint?.test(segment) === false) continue;
      this.values.push(segment);
      const entry = this.from(parameter.branch, end + 1);
      if (entry) return entry;
      this.values.pop();
    }

    const entry = branch.rest && this.#entryOf(branch.rest);
    if (entry) this.values.push(this.#decode(path.slice(start)));
    return entry;
  }

  #entryOf<Endpoint>({ entries }: Branch<Endpoint>): Entry<Endpoint> | undefined {
    const own = entries.get(this.#method);
    if (own) return own;
    const asGet = this.#method === 'HEAD' ? entries.get('GET') : undefined;
    return asGet ?? entries.get(this.#fallback);
  }

  #decode(text: string): string {
    if (!this.#isEscaped) return text;
    try {
      return decodeURIComponent(text);
    } catch {
      throw malformed('path', 'has a malformed percent-escape');
    }
  }
}

/** Finds what serves a method and a path. Segments win in the order static, mixed, parameter, rest. */
export class RouteTable<Endpoint> {
  readonly #root = new Branch<Endpoint>();
  readonly #methods = new Set<string>(['HEAD']);
  /** A short cut to the patterns that have no parameter, by the path that spells them plainly. */
  readonly #plain = new Map<string, Map<string, Entry<Endpoint>>>();

  add(method: string, pattern: string, endpoint: Endpoint): void {
    const segments = parsePattern(pattern);
    const { entries } = segments.reduce((branch, segment) => branch.child(segment), this.#root);
    const first = entries.get(method)?.pattern;
    if (first !== undefined) {
      const spelling = first === pattern ? '' : `, first as ${first}`;
      throw new Error(`The route ${method} ${pattern} is registered twice${spelling}`);
    }
    const names = segments.flatMap(namesIn);
    entries.set(method, { endpoint, pattern, names });
    this.#methods.add(method);
    if (names.length === 0 && !pattern.includes('%')) this.#plain.set(pattern, entries);
  }

  /** HEAD falls back on GET. Throws a 400 for a path that cannot be decoded. */
  find(method: string, target: Target): Match<Endpoint> | undefined {
    return this.#search(method, ANY_METHOD, target);
  }

  /** As `find`, without the routes for any method. */
  findOnly(method: string, target: Target): Match<Endpoint> | undefined {
    return this.#search(method, method, target);
  }

  /** The methods that have a route for a path that `find` has turned down. */
  methodsFor(target: Target): string[] {
    return [...this.#methods].filter((method) => this.find(method, target)).sort();
  }

  #search(method: string, fallback: string, target: Target): Match<Endpoint> | undefined {
    const plain = this.#plain.get(target.path)?.get(method);
    if (plain) return new Match(plain, plain.names, target.query);
    if (!target.path.startsWith('/')) return undefined;
    const search = new Search(target.path, method, fallback);
    const entry = search.from(this.#root, 1);
    return entry && new Match(entry, search.values, target.query);
  }
}
