export const MASK = '******';

const SECRET_WORD =
  /passw(or)?d|passphrase|credential|secret(?!ar)|authorization|token$|^((db|key|store|user|admin|root|require)?(pwd?|pass)|passcode|creds|psk|masterauth|salt|pepper|mnemonic)$/;
const SECRET_PAIR =
  /(api|private|access|account|sign(ing)?|enc|(en|de)crypt(ion)?|crypto|cipher|aes|master|licen[cs]e|ssh|auth|app|client|jwt|hmac|stripe|role|shared|subscription)keys?$/;
/** A name that ends in `key` is a secret, unless the word before makes it a way to find things. */
const LOOKUP_KEYS =
  /^(public|pub|publishable|site|cache|routing|binding|partition|shard|sharding|sort|range|row|foreign|unique|index|lookup|group|idempotency|message|label|tag|topology|map|object|project|lock|hot|shortcut|generated|max|min|num)$/;
/** Before `tokens`, these make it a count. */
const QUANTITIES = /^(max|min|num|total|input|output|prompt|completion|budget|context|of)/;

/** Two words in which the secret's name only says what a setting is about. */
const ABOUT_A_SECRET =
  /^((token|authorization) (ur[il]|endpoint|ttl|bucket)|password (min|max|length|character)|key name|allow credentials)$/;

/** After `key`, these only say how it is written, or which one of a rotation it is. */
const KEY_VARIANT =
  /^(base|b|hex|pem|value|data|v|current|previous|prev|next|old|new|primary|secondary|backup)$/;
/** `key` with the word before it, if the two are written as one. */
const KEY_WORD = /^(?!(?:mon|don|tur|hoc|joc|whis)keys?$)([a-z]{3,})?keys?$/;
/** Lists whose elements are pairs of `key` and `value`. */
const PAIR_LISTS =
  /^(labels|tags|headers|annotations|tolerations|selectors|expressions|attributes|params|parameters|properties|fields|columns|items|entries|options|filters|env|metadata)$/;

const SWITCH_ENDING = /\b(enabled?|disabled?|required|optional|allowed|supported|active)$/;
const SWITCH_VERB = /^(use|requires?|enable|disable|allow|show|hide|mask|include|send|reuse|with) /;
const AMOUNT = /^(-?\d{1,12}|(\d{1,12}(ns|us|ms|s|m|h|d))+|P[\dTDHMS]{2,20})$/i;
const MEASURE =
  /\b(validity|ttl|timeout|expir\w+|lifetime|lifespan|live|age|duration|interval|period|skew|leeway|length|size|count|limit|attempts|retries|rounds|iterations|strength|cost|millis|ms|seconds|minutes|hours|days)($| (in|for)\b)/;
const CHOICE_ENDING = /\b(types?|methods?|algorithm|encoder|prefix|header|header name)$/;
const CHOICE =
  /^(authorization([-_]code)?|client[-_](credentials|secret[-_](basic|post|jwt))|refresh[-_]token|password|implicit|urn:ietf:params:oauth:[a-z:_-]+|bearer|basic|jwt|opaque|none|bcrypt|scrypt|argon2(id)?|pbkdf2|[hrep]s(256|384|512))$/i;

function wordsOf(text: string): string[] {
  const spaced = text.replace(/([a-z])([A-Z])/g, '$1 $2');
  return spaced.toLowerCase().match(/[a-z]+/g) ?? [];
}

/** Whether any part of a key, in any spelling, names a secret. */
export function looksSecret(key: string): boolean {
  // The shell's own PWD is a folder.
  if (key === 'PWD') return false;
  const words = wordsOf(key);
  return words.some((_, index) => isSecretWord(words, index)) || endsInSecretKey(key, words);
}

function isSecretWord(words: readonly string[], index: number): boolean {
  const word = words[index] ?? '';
  const pairs = [`${words[index - 1]} ${word}`, `${word} ${words[index + 1]}`];
  if (pairs.some((pair) => ABOUT_A_SECRET.test(pair))) return false;
  if (SECRET_WORD.test(word)) return true;
  const before = words.slice(Math.max(0, index - 2), index);
  if (word.endsWith('tokens')) return ![...before, word].some((other) => QUANTITIES.test(other));
  return word.includes('key') && SECRET_PAIR.test((before.at(-1) ?? '') + word);
}

function endsInSecretKey(key: string, words: readonly string[]): boolean {
  if (key.endsWith('].key')) return !PAIR_LISTS.test(words.at(-2) ?? '');
  const end = words.findLastIndex((word) => !KEY_VARIANT.test(word));
  const match = KEY_WORD.exec(words[end] ?? '');
  const before = match?.[1] ?? words[end - 1];
  return !!match && before !== undefined && !LOOKUP_KEYS.test(before);
}

/**
 * Whether a key that names a secret only holds a setting about it, as `token-validity: 3600` does.
 * Both the name and the value must say so.
 */
export function isSettingAboutSecret(key: string, text: string): boolean {
  const words = wordsOf(key);
  const lastSecret = words.findLastIndex((_, index) => isSecretWord(words, index));
  if (lastSecret === -1 || endsInSecretKey(key, words)) return false;
  const after = words.slice(lastSecret + 1).join(' ');
  if (/^(true|false|yes|no|on|off)$/i.test(text)) {
    const lastName = wordsOf(key.slice(key.lastIndexOf('.') + 1)).join(' ');
    return SWITCH_ENDING.test(after) || SWITCH_VERB.test(lastName);
  }
  if (AMOUNT.test(text)) return MEASURE.test(after);
  return CHOICE_ENDING.test(after) && text.split(',').every((each) => CHOICE.test(each.trim()));
}
