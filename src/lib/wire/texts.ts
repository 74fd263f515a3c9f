// Values as the text of a path, a query or a header.
import { toBase64 } from './base64.js';
import { isDateObject } from './dates.js';
import { EncodeError, toIssue } from './issues.js';
import { isBytes } from './objects.js';

export function refuseField(key: string, detail: string): never {
  throw new EncodeError([toIssue({ path: [key], detail })]);
}

export function valueText(value: unknown): string {
  if (isDateObject(value)) return value.toISOString();
  return isBytes(value) ? toBase64(value) : String(value);
}

/** Returns the text, if a header carries it unchanged. */
export function headerText(key: string, text: string): string {
  if (/[^\t -~\xa0-\xff]/.test(text)) {
    refuseField(key, 'is sent as a header, which holds only printable Latin-1');
  }
  if (/^[\t ]|[\t ]$/.test(text)) {
    refuseField(key, 'is sent as a header, which drops the spaces around it');
  }
  return text;
}

export function joinItems(
  key: string,
  items: readonly string[],
  separator: string,
  glue = separator,
): string {
  if (items.includes('')) refuseField(key, 'is an empty item of a joined list');
  if (items.some((item) => item.includes(separator))) {
    refuseField(key, 'holds the separator of its list');
  }
  return items.join(glue);
}

export function splitItems(text: string, separator: string, isHeader: boolean): string[] {
  if (text === '') return [];
  const items = text.split(separator);
  return isHeader ? items.map((item) => item.trim()) : items;
}

/**
 * The values of the parameters in a segment such as `{name}.{type}`, whose `texts` are what stands
 * before, between and after them. None is empty, and an earlier one takes as much as it can.
 */
export function splitSegment(texts: readonly string[], segment: string): string[] | undefined {
  const [first = '', last = ''] = [texts[0], texts[texts.length - 1]];
  if (!segment.startsWith(first) || !segment.endsWith(last)) return undefined;
  const values: string[] = [];
  let end = segment.length - last.length;
  for (const between of texts.slice(1, -1).reverse()) {
    const at = segment.lastIndexOf(between, end - between.length - 1);
    if (at <= first.length) return undefined;
    values.unshift(segment.slice(at + between.length, end));
    end = at;
  }
  return end > first.length ? [segment.slice(first.length, end), ...values] : undefined;
}
