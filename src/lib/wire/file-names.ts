// A file's name in a Content-Disposition header, after RFC 6266.

export function dispositionOf(name: string): string {
  const fallback = name.replace(/[^ -~]|["%\\]/gu, '_');
  if (fallback === name) return `attachment; filename="${name}"`;
  const escaped = Array.from(new TextEncoder().encode(name), (byte) => {
    const character = String.fromCharCode(byte);
    return /[\w.~-]/.test(character)
      ? character
      : `%${byte.toString(16).toUpperCase().padStart(2, '0')}`;
  });
  return `attachment; filename="${fallback}"; filename*=UTF-8''${escaped.join('')}`;
}

export function nameIn(disposition: string | null | undefined): string {
  const values = new Map<string, string>();
  const parameter = /;\s*([^\s;=]+)\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^;]*))/g;
  for (const [, key = '', quoted, bare = ''] of (disposition ?? '').matchAll(parameter)) {
    values.set(key.toLowerCase(), quoted?.replace(/\\(["\\])/g, '$1') ?? bare.trim());
  }
  const [, escaped] = /^utf-8'[^']*'(.*)$/i.exec(values.get('filename*') ?? '') ?? [];
  const plain = values.get('filename') ?? '';
  // Some senders put UTF-8 into the plain parameter, and a header is read as Latin-1.
  const bytes = plain.replace(
    /[%\x80-\xff]/g,
    (character) => `%${character.charCodeAt(0).toString(16)}`,
  );
  try {
    return decodeURIComponent(escaped ?? bytes);
  } catch {
    return plain;
  }
}
