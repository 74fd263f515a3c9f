export class NamedToken<Bean> {
  /** Only carries the type. */
  declare readonly '~bean': Bean;
  readonly name: string;

  constructor(name: string) {
    this.name = name;
  }
}

/** The key that a bean is registered and injected by. A class is its own token. */
export type Token<Bean = unknown> = NamedToken<Bean> | (abstract new (...args: never[]) => Bean);

/**
 * Creates a token for a type that has no class, such as an interface.
 *
 * @example
 * const Clock = token<Clock>('Clock');
 */
export function token<Bean>(name: string): NamedToken<Bean> {
  return new NamedToken(name);
}

export function isToken(candidate: unknown): candidate is Token {
  return typeof candidate === 'function' || candidate instanceof NamedToken;
}

export function requireToken(candidate: unknown): Token {
  if (isToken(candidate)) return candidate;
  throw new TypeError(
    `Expected a class or a token, but got ${String(candidate)}. Do two modules import each other?`,
  );
}
