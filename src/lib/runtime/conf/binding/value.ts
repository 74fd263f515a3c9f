import { toPath, type Path } from '../model/keys.js';
import { parseTemplate, TemplateError, type Template } from '../model/template.js';
import type { ConfigType } from './types.js';

/** A key, and the type to bind it to. */
export interface ConfigValue<Value> {
  readonly tag: string;
  readonly type: ConfigType<Value>;
}

/** What a tag asks for: a key with perhaps a default, or with no path just text to expand. */
export interface Target {
  readonly path: Path | undefined;
  readonly fallback: Template | undefined;
  readonly splitter: string | undefined;
}

/**
 * @example
 * value('db', Db);
 * value('${hosts:=a,b}', t.list(t.string()));
 * value('${ports:=80;443}>>semicolons', t.list(t.int()));
 */
export function value<Value>(tag: string, type: ConfigType<Value>): ConfigValue<Value> {
  parseTag(tag);
  return { tag, type };
}

/** Throws a `TypeError` for a malformed tag, since that is a mistake in code. */
export function parseTag(tag: string): Target {
  const [, text = tag, splitter] = /^([\s\S]*)>>([\w-]+)$/.exec(tag) ?? [];
  if (!text.includes('${')) return { path: toPath(text), fallback: undefined, splitter };
  try {
    const template = parseTemplate(text);
    const [only] = template;
    const isOneKey = template.length === 1 && typeof only === 'object' && only.key.length === 1;
    if (!isOneKey || typeof only.key[0] !== 'string') {
      return { path: undefined, fallback: template, splitter };
    }
    return { path: toPath(only.key[0].trim()), fallback: only.fallback, splitter };
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error;
    throw new TypeError(`The tag '${tag}' ${error.message}`, { cause: error });
  }
}
