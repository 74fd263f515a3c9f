// The syntax of placeholders: `${key}`, `${key:=default}`, `${key:default}` and the escape `$${`.
import { LIMITS } from './limits.js';

export interface Placeholder {
  readonly key: Template;
  readonly fallback: Template | undefined;
}

export type Template = readonly (string | Placeholder)[];

export class TemplateError extends Error {
  readonly hint: string | undefined;

  constructor(reason: string, hint?: string) {
    super(reason);
    this.hint = hint;
  }
}

const LITERAL_HINT = "write '$${' for a literal '${'";

/** Throws a `TemplateError`, whose message never quotes the text. */
export function parseTemplate(text: string): Template {
  const marks = /\$\$\{|\$\{|[:{}]/g;
  let position = 0;

  /** Reads up to and past one of `stops`, and returns that too. */
  function readUntil(stops: string, depth: number): { parts: Template; stop?: string } {
    const parts: (string | Placeholder)[] = [];
    let openBraces = 0;
    for (;;) {
      marks.lastIndex = position;
      const match = marks.exec(text);
      const before = text.slice(position, match?.index);
      if (before !== '') parts.push(before);
      if (!match) return { parts };
      position = marks.lastIndex;
      const [mark] = match;
      if (mark === '${') {
        parts.push(readPlaceholder(depth + 1));
      } else if (openBraces === 0 && stops.includes(mark)) {
        return { parts, stop: mark };
      } else {
        // Braces that pair up belong to a default, such as `${labels:={}}`.
        if (mark !== ':') openBraces += mark === '}' ? -1 : 1;
        parts.push(mark === '$${' ? '${' : mark);
      }
    }
  }

  function readPlaceholder(depth: number): Placeholder {
    if (depth > LIMITS.nesting) {
      throw new TemplateError(`nests placeholders over the limit of ${LIMITS.nesting}`);
    }
    const key = readUntil(':}', depth);
    if (key.stop === ':' && text[position] === '-') {
      const reason = "has a placeholder with ':-', which a shell and Spring read differently";
      throw new TemplateError(reason, 'write ${key:=x} for the default x, or ${key:=-x} for -x');
    }
    if (key.stop === ':' && text[position] === '=') position++;
    const fallback = key.stop === ':' ? readUntil('}', depth) : undefined;
    if ((fallback ?? key).stop !== '}') {
      throw new TemplateError("has a '${' that is never closed", LITERAL_HINT);
    }
    if (key.parts.length === 0) {
      throw new TemplateError('has a placeholder with no key', LITERAL_HINT);
    }
    return { key: key.parts, fallback: fallback?.parts };
  }

  return readUntil('', 0).parts;
}

/** Whether it is one placeholder with no default, and so holds nothing of a secret itself. */
export function isBarePlaceholder(template: Template): boolean {
  const [only] = template;
  if (template.length !== 1 || typeof only !== 'object' || only.fallback) return false;
  return only.key.every((part) => typeof part === 'string' && /^[\w.[\]-]+$/.test(part));
}

/** Text that reads back as exactly `text`. */
export function escapePlaceholders(text: string): string {
  return text.replaceAll('${', () => '$${');
}
