export const MASK = '******';

const SECRET_WORD = /passw(or)?d|passphrase|credential|secret(?!ar)|authorization|token$|^pwd?$/;
const SECRET_PAIR =
  /(api|private|access|account|signing|encryption|master|licen[cs]e|ssh|auth|app|client|jwt|hmac|stripe)keys?$/;
/** Before `tokens`, these make it a count. */
const QUANTITIES = /^(max|min|num|total|input|output|prompt|completion|budget|context|of)/;

/** Two words in which the secret's name only says what a setting is about. */
const ABOUT_A_SECRET =
  /^((token|authorization) (ur[il]|endpoint|ttl|bucket)|password (min|max|length|character)|key name|allow credentials)$/;

function wordsOf(text: string): string[] {
  const spaced = text.replace(/([a-z])([A-Z])/g, '$1 $2');
  return spaced.toLowerCase().match(/[a-z]+/g) ?? [];
}

/** Whether any part of a key, in any spelling, names a secret. */
export function looksSecret(key: string): boolean {
  // The shell's own PWD is a folder.
  if (key === 'PWD') return false;
  const words = wordsOf(key);
  return words.some((word, index) => {
    const pairs = [`${words[index - 1]} ${word}`, `${word} ${words[index + 1]}`];
    if (pairs.some((pair) => ABOUT_A_SECRET.test(pair))) return false;
    if (SECRET_WORD.test(word) || /^(pass|dbpass)$/.test(word)) return true;
    const before = words.slice(Math.max(0, index - 2), index);
    if (word.endsWith('tokens')) return ![...before, word].some((other) => QUANTITIES.test(other));
    return word.includes('key') && SECRET_PAIR.test((before.at(-1) ?? '') + word);
  });
}
