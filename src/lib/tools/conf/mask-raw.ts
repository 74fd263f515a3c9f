import type { Assignment } from '../../runtime/conf/model/document.js';
import { toPath, type Path } from '../../runtime/conf/model/keys.js';
import {
  escapePlaceholders,
  isBarePlaceholder,
  parseTemplate,
  type Placeholder,
  type Template,
} from '../../runtime/conf/model/template.js';
import { maskPasswords, splitTemplate } from '../../runtime/conf/secrets/embedded.js';
import { MASK } from '../../runtime/conf/secrets/names.js';
import type { Store } from '../../runtime/conf/values/store.js';

/** Unresolved text as it may be shown. */
export function maskRaw(store: Store, path: Path, { text, isLiteral }: Assignment): string {
  const isSecretKey = (key: string): boolean => store.isSecret(toPath(key));
  const isSecretValue = store.isSecret(path, text);
  if (isLiteral || !text.includes('${')) return isSecretValue ? MASK : maskPasswords(text);
  try {
    const template = parseTemplate(text);
    if (isSecretValue) return isBarePlaceholder(template) ? text : MASK;
    const masked = maskTemplate(template, isSecretKey);
    return masked.includes(MASK) ? masked : text;
  } catch {
    return isSecretValue || isSecretKey(text) ? MASK : maskPasswords(text);
  }
}

/** Writes a template out again, without its passwords and the defaults of secret keys. */
function maskTemplate(template: Template, isSecretKey: (key: string) => boolean): string {
  function formatPlaceholder({ key, fallback }: Placeholder): string {
    const name = maskTemplate(key, isSecretKey);
    if (!fallback) return `\${${name}}`;
    return `\${${name}:=${isSecretKey(name) ? MASK : maskTemplate(fallback, isSecretKey)}}`;
  }

  const runs = splitTemplate(template).flatMap(({ parts, isSecret }) => {
    if (isSecret && !isBarePlaceholder(parts)) return MASK;
    return parts.map((part) =>
      typeof part === 'string' ? escapePlaceholders(part) : formatPlaceholder(part),
    );
  });
  return runs.join('');
}
