import { DEFAULT_PROFILE } from '../conf/values/profiles.js';
import type { Properties } from '../conf/binding/properties.js';
import { requireToken, type Token } from './token.js';

/** `undefined` means that it waits on beans whose own conditions are not decided yet. */
export type Verdict = boolean | undefined;

export interface Facts {
  readonly properties: Properties;
  /** How many other beans definitely have the token, and how many are still undecided. */
  count(token: Token, name: string | undefined): { sure: number; maybe: number };
}

export interface Condition {
  /** As it was written, for messages. */
  readonly text: string;
  readonly '~test': (facts: Facts) => Verdict;
  /** The profiles that the condition names. They count as known even if they have no file. */
  readonly '~profiles': readonly string[];
}

/** What `onFunc` can ask about the beans whose conditions hold. The bean that carries it does not count. */
export interface OtherBeans {
  has(token: Token, name?: string): boolean;
  count(token: Token, name?: string): number;
}

export interface PropertyMatch {
  readonly havingValue?: string | ((value: string) => boolean);
  readonly matchIfMissing?: boolean;
}

function condition(
  text: string,
  test: Condition['~test'],
  profiles: readonly string[] = [],
): Condition {
  return { text, '~test': test, '~profiles': profiles };
}

/**
 * True if the key is set, or has the given value.
 *
 * @example
 * onProperty('orders.enabled', { havingValue: 'true', matchIfMissing: true });
 */
export function onProperty(
  key: string,
  { havingValue, matchIfMissing = false }: PropertyMatch = {},
): Condition {
  const text = typeof havingValue === 'string' ? `${key}=${havingValue}` : key;
  return condition(`onProperty(${text})`, ({ properties }) => {
    if (!properties.has(key)) return matchIfMissing;
    if (havingValue === undefined) return true;
    const value = properties.get(key) ?? '';
    return typeof havingValue === 'string' ? value === havingValue : havingValue(value);
  });
}

export function onMissingProperty(key: string): Condition {
  return condition(`onMissingProperty(${key})`, ({ properties }) => !properties.has(key));
}

/** True if any of the profiles is active. If no profile is set, `default` is active. */
export function onProfile(...names: string[]): Condition {
  const test: Condition['~test'] = ({ properties: { profiles } }) =>
    names.some((name) =>
      profiles.length === 0 ? name === DEFAULT_PROFILE : profiles.includes(name),
    );
  return condition(`onProfile(${names.join(', ')})`, test, names);
}

/**
 * Holds if the function returns true. It may run more than once, if it asks about beans whose own
 * conditions are not decided yet.
 *
 * @example
 * onFunc((props, beans) => props.has('cache.size') && !beans.has(Cache));
 */
export function onFunc(test: (properties: Properties, beans: OtherBeans) => boolean): Condition {
  return condition(`onFunc(${test.name})`, (facts) => {
    let isOpen = false;
    const beans: OtherBeans = {
      has(token, name) {
        const { sure, maybe } = facts.count(requireToken(token), name);
        isOpen ||= sure === 0 && maybe > 0;
        return sure > 0;
      },
      count(token, name) {
        const { sure, maybe } = facts.count(requireToken(token), name);
        isOpen ||= maybe > 0;
        return sure;
      },
    };
    // Neither a result nor an error counts while it rests on an answer that may still change.
    try {
      const verdict = Boolean(test(facts.properties, beans));
      return isOpen ? undefined : verdict;
    } catch (error) {
      if (isOpen) return undefined;
      throw error;
    }
  });
}

function argumentsText(token: Token, name: string | undefined): string {
  const tokenName = requireToken(token).name;
  return name === undefined ? tokenName : `${tokenName}, ${name}`;
}

export function onBean(token: Token, name?: string): Condition {
  return condition(`onBean(${argumentsText(token, name)})`, (facts) => {
    const { sure, maybe } = facts.count(token, name);
    return sure > 0 || (maybe > 0 ? undefined : false);
  });
}

/**
 * True if no other bean has the token. The bean with this condition is not counted, so it can be
 * the fallback for its own token.
 */
export function onMissingBean(token: Token, name?: string): Condition {
  return { ...not(onBean(token, name)), text: `onMissingBean(${argumentsText(token, name)})` };
}

export function onSingleBean(token: Token): Condition {
  return condition(`onSingleBean(${requireToken(token).name})`, (facts) => {
    const { sure, maybe } = facts.count(token, undefined);
    return sure <= 1 && maybe > 0 ? undefined : sure === 1;
  });
}

export function not(inner: Condition): Condition {
  const test: Condition['~test'] = (facts) => {
    const verdict = inner['~test'](facts);
    return verdict === undefined ? undefined : !verdict;
  };
  return condition(`not(${inner.text})`, test, inner['~profiles']);
}

/** `decisive` is the verdict of one part that settles the whole. */
function combine(name: string, parts: readonly Condition[], decisive: boolean): Condition {
  const test: Condition['~test'] = (facts) => {
    let result: Verdict = !decisive;
    for (const part of parts) {
      const verdict = part['~test'](facts);
      if (verdict === decisive) return decisive;
      if (verdict === undefined) result = undefined;
    }
    return result;
  };
  const text = `${name}(${parts.map((part) => part.text).join(', ')})`;
  return condition(
    text,
    test,
    parts.flatMap((part) => part['~profiles']),
  );
}

export function and(...parts: Condition[]): Condition {
  return combine('and', parts, false);
}

export function or(...parts: Condition[]): Condition {
  return combine('or', parts, true);
}

export function none(...parts: Condition[]): Condition {
  return { ...not(or(...parts)), text: combine('none', parts, true).text };
}
