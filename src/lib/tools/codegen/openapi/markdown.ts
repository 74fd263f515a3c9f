// OpenAPI's descriptions are CommonMark.
import type { Annotated } from '../../idl/model.js';

const CODE_OR_TAG = /(`+)[\s\S]*?\1|<(?=[A-Za-z/!?])/g;

/** A comment keeps its Markdown, but `Page<Book>` must not be taken for HTML. */
export function prose(text: string | undefined): string | undefined {
  return text?.replace(CODE_OR_TAG, (match) => (match === '<' ? '\\<' : match));
}

export function code(text: string): string {
  let fence = '`';
  while (text.includes(fence)) fence += '`';
  return fence.length > 1 ? `${fence} ${text} ${fence}` : `\`${text}\``;
}

export function paragraphs(...texts: (string | undefined | false)[]): string | undefined {
  return texts.filter(Boolean).join('\n\n') || undefined;
}

export function deprecationNote({ deprecated }: Pick<Annotated, 'deprecated'>): string | undefined {
  return deprecated ? `Deprecated: ${prose(deprecated)}` : undefined;
}
