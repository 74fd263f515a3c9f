import type { KeyStep } from '../model/described-key.js';
import { wordsAfter } from '../model/variables.js';
import type { Store } from '../values/store.js';
import { describeKeys } from './describe.js';
import type { ConfigValue } from './value.js';

/**
 * Tells the store what these values mean for its `_FILE` variables: one that spells a bound key is
 * that key's, and one that spells a `.secret()` key before its last word names that secret's file.
 */
export function declareValues(store: Store, values: () => readonly ConfigValue<unknown>[]): void {
  // The boot configuration of an app on an earlier release has no such list.
  if (!store.fileVariables?.length) return;
  const keys = values().flatMap(({ tag, type }) => describeKeys(tag, type['~spec']));
  const named = keys.filter(({ path }) => typeof path.at(-1) === 'string');
  const secrets = keys.filter(({ isSecret }) => isSecret);
  store.assignFileRoles(({ words, keyWords }) => {
    if (named.some(({ path }) => spells(words, path))) return 'own key';
    return secrets.some(({ path }) => spells(keyWords, path)) ? 'secret' : undefined;
  });
}

function spells(words: readonly string[], [step, ...steps]: readonly KeyStep[]): boolean {
  if (step === undefined) return words.length === 0;
  if (typeof step === 'object') {
    return words.some((_, index) => spells(words.slice(index + 1), steps));
  }
  const rest = wordsAfter(words, [step]);
  return rest !== undefined && spells(rest, steps);
}
