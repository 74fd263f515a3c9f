// Each of these converts text, or gives `undefined` for text that is not of its type.

const TRUE = /^(true|yes|on|1)$/i;
const FALSE = /^(false|no|off|0)$/i;
const DIGITS = String.raw`\d+(?:_\d+)*`;
const INTEGER = new RegExp(String.raw`^([+-]?)(${DIGITS}|0x[\da-f_]+|0o[0-7_]+|0b[01_]+)$`, 'i');
const FLOAT = new RegExp(
  String.raw`^[+-]?(${DIGITS}(\.(${DIGITS})?)?|\.${DIGITS})(e[+-]?\d+)?$`,
  'i',
);
/** After the offset, Go prints the zone's name and perhaps a monotonic clock. */
const ZONE = String.raw`Z|UTC|GMT|([+-]\d\d):?(\d\d)?(?: (?:[a-z]{1,5}|[+-]\d{2,4}))?(?: m=[+-][\d.]+)?`;
const DATE = new RegExp(
  String.raw`^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(?:${ZONE})?)?$`,
  'i',
);
const DURATION_PART = /(\d+(?:\.\d+)?|\.\d+)(ns|us|µs|ms|s|m|h|d)/g;
/** As Java takes it: no weeks, months or years, and a sign for each part. */
const ISO_DURATION =
  /^P(?!$)(?:([+-]?\d+)D)?(?:T(?!$)(?:([+-]?\d+)H)?(?:([+-]?\d+)M)?(?:([+-]?\d+(?:[.,]\d*)?)S)?)?$/i;
const ISO_UNITS = ['d', 'h', 'm', 's'];
const BYTES = /^(\d+(?:\.\d+)?) ?(?:([kmgt])(i?)b?|b)?$/i;

/** The forms of each type, for a schema. Text of such a form may still be out of range. */
export const SCALAR_FORMS = {
  int: [INTEGER],
  float: [FLOAT],
  bool: [TRUE, FALSE],
  duration: [
    new RegExp(`^(0|[+-]?(${DURATION_PART.source})+)$`),
    new RegExp(ISO_DURATION.source.replace('^', '^[+-]?'), 'i'),
  ],
  bytes: [BYTES],
  date: [DATE],
  url: [/^[a-z][a-z\d+.-]*:.*$/i],
};

const MILLISECONDS = new Map(
  Object.entries({
    ns: 1e-6,
    us: 1e-3,
    µs: 1e-3,
    ms: 1,
    s: 1000,
    m: 60_000,
    h: 3_600_000,
    d: 86_400_000,
  }),
);

export function toBool(text: string): boolean | undefined {
  if (TRUE.test(text)) return true;
  return FALSE.test(text) ? false : undefined;
}

/** A leading zero does not make it octal. */
export function toBigint(text: string): bigint | undefined {
  const [, sign, digits] = INTEGER.exec(text) ?? [];
  if (digits === undefined || digits.endsWith('_')) return undefined;
  const value = BigInt(digits.replaceAll('_', ''));
  return sign === '-' ? -value : value;
}

export function toInt(text: string): number | undefined {
  const value = Number(toBigint(text));
  return Number.isSafeInteger(value) ? value : undefined;
}

export function toFloat(text: string): number | undefined {
  const value = FLOAT.test(text) ? Number(text.replaceAll('_', '')) : NaN;
  return Number.isFinite(value) ? value : undefined;
}

/** Without the noise of binary fractions, so that 1.1 s is 1100 ms. */
function rounded(value: number): number {
  return Number(value.toPrecision(15));
}

/** A bare number other than 0 is rejected, since tools disagree on its unit. */
export function toDuration(text: string): number | undefined {
  if (text === '0') return 0;
  // Keyboards have two characters for "micro".
  const parts = durationParts(text.replace(/^[+-]/, '').replaceAll('\u03bc', 'µ'));
  if (parts.length === 0) return undefined;
  let total = 0;
  for (const [amount, unit] of parts) total += Number(amount) * (MILLISECONDS.get(unit) ?? NaN);
  return rounded(text.startsWith('-') ? -total : total);
}

function durationParts(text: string): [amount: string, unit: string][] {
  const iso = ISO_DURATION.exec(text);
  if (iso) return ISO_UNITS.map((unit, index) => [iso[index + 1]?.replace(',', '.') ?? '0', unit]);
  if (text.replace(DURATION_PART, '') !== '') return [];
  return [...text.matchAll(DURATION_PART)].map(([, amount = '', unit = '']) => [amount, unit]);
}

export function toBytes(text: string): number | undefined {
  const [, amount, prefix, binary] = BYTES.exec(text) ?? [];
  const power = prefix ? 'kmgt'.indexOf(prefix.toLowerCase()) + 1 : 0;
  const bytes = Math.round(Number(amount) * (binary ? 1024 : 1000) ** power);
  return Number.isSafeInteger(bytes) ? bytes : undefined;
}

/** With no offset it is UTC, so that it means the same on every machine. */
export function toDate(text: string): Date | undefined {
  const [, day, time = '00:00', hours = '+00', minutes = '00'] = DATE.exec(text) ?? [];
  const date = new Date(`${day}T${time}${hours}:${minutes}`);
  if (day === undefined || Number.isNaN(date.getTime())) return undefined;
  // JavaScript would read 30 February as a day in March.
  return new Date(day).toISOString().startsWith(day) ? date : undefined;
}

export function toUrl(text: string): URL | undefined {
  // `localhost:5432` parses too, as a URL whose scheme is `localhost`.
  return URL.canParse(text) && !/^[\w.-]+:\d+(\/|$)/.test(text) ? new URL(text) : undefined;
}
