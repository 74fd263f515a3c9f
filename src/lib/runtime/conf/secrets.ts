export const MASK = '******';

const SECRET_WORD = /passw(or)?d|passphrase|credential|secret(?!ar)|authorization|token$|^pwd?$/;
const SECRET_PAIR =
  /(api|private|access|account|signing|encryption|master|licen[cs]e|ssh|auth|app|client)keys?$/;
/** Before `tokens`, these make it a count. */
const QUANTITIES = /^(max|min|num|total|input|output|prompt|completion|budget|context|of)/;

const URL_PASSWORD = /(:\/\/[^\s:/@]*:)(?!\d+[/?#,])(\S+)@/g;
const PASSWORD_PARAMETER = /(^|[?&; ])([\w.-]{1,64})=([^&;\s]+)/g;
const BARE_PLACEHOLDER = /^\$\{[\w.[\]-]+\}$/;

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
    if (SECRET_WORD.test(word) || /^(pass|dbpass)$/.test(word)) return true;
    const before = words.slice(Math.max(0, index - 2), index);
    if (word.endsWith('tokens')) return ![...before, word].some((other) => QUANTITIES.test(other));
    return word.includes('key') && SECRET_PAIR.test((before.at(-1) ?? '') + word);
  });
}

/** Whether text is one placeholder with no default, and so holds nothing of a secret itself. */
export function isBarePlaceholder(text: string): boolean {
  return BARE_PLACEHOLDER.test(text);
}

/**
 * Whether what stands between these two texts is a URL's password. For a placeholder this is known
 * before it is filled, whatever characters its value then has.
 */
export function isPasswordPosition(before: string, after: string): boolean {
  return /^[^\s/@]*@/.test(after) && /:\/\/[^\s:/@]*:[^\s/@]*$/.test(before);
}

/** Masks the passwords of URLs and connection strings. Unresolved text keeps its placeholders. */
export function maskPasswords(text: string, isRaw = false): string {
  const hide = (secret: string): string => (isRaw && isBarePlaceholder(secret) ? secret : MASK);
  const withoutUserInfo = text.includes('@')
    ? text.replace(URL_PASSWORD, (_, start: string, secret: string) => `${start}${hide(secret)}@`)
    : text;
  return withoutUserInfo.replace(
    PASSWORD_PARAMETER,
    (all, start: string, name: string, secret: string) =>
      looksSecret(name) ? `${start}${name}=${hide(secret)}` : all,
  );
}
