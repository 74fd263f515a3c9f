import { splitTemplate } from './embedded-secrets.js';
import { MASK } from './secrets.js';
import { escapePlaceholders, type Placeholder, type Template } from './template.js';

/** Whether it is one placeholder with no default, and so holds nothing of a secret itself. */
export function isBarePlaceholder(template: Template): boolean {
  const [only] = template;
  if (template.length !== 1 || typeof only !== 'object' || only.fallback) return false;
  return only.key.every((part) => typeof part === 'string' && /^[\w.[\]-]+$/.test(part));
}

/** Writes a template out again, without its passwords and the defaults of secret keys. */
export function maskTemplate(template: Template, isSecretKey: (key: string) => boolean): string {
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
