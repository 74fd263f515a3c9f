const NAMED_ESCAPES = new Map(
  Object.entries({ '\t': '\\t', '\n': '\\n', '\r': '\\r', '\f': '\\f' }),
);

/** One line, whatever the text holds, and with nothing that could drive a terminal. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\p{Surrogate}\ufeff]/gu, (character) => {
    const code = character.charCodeAt(0).toString(16).padStart(4, '0');
    return NAMED_ESCAPES.get(character) ?? `\\u${code}`;
  });
}
