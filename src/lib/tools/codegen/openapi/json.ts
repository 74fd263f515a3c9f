/** A JSON object in the making. Properties that are `undefined` are not written. */
export type JsonObject = Record<string, unknown>;

const INDENT = '  ';
const SHORT_LIST = 80;

/** As `JSON.stringify` with an indent, but it takes bigints and bytes, and keeps short lists on a line. */
export function jsonText(value: unknown, indent = ''): string {
  if (typeof value === 'bigint') return String(value);
  if (value instanceof Uint8Array) return `"${Buffer.from(value).toString('base64')}"`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);

  const inner = indent + INDENT;
  const lines = (items: string[]): string => `\n${inner}${items.join(`,\n${inner}`)}\n${indent}`;
  if (Array.isArray(value)) {
    const items = value.map((item) => jsonText(item, inner));
    const line = items.join(', ');
    return `[${line.length <= SHORT_LIST && !line.includes('\n') ? line : lines(items)}]`;
  }
  const properties = Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .map(([key, item]) => `${JSON.stringify(key)}: ${jsonText(item, inner)}`);
  return properties.length === 0 ? '{}' : `{${lines(properties)}}`;
}

export function unlessEmpty<Items extends object>(items: Items): Items | undefined {
  return Object.keys(items).length > 0 ? items : undefined;
}
