import { SIZES } from './expansion.js';
import type { Key } from './issues.js';
import type { Reader } from './reader.js';
import { unwritable } from './write-values.js';

const DAY = /^\d{4}-\d\d-\d\d$/;
const TIME =
  /^[Tt]((?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d)(?:\.(\d+))?([Zz]|[+-](?:[01]\d|2[0-3]):[0-5]\d)$/;
const DAY_LENGTH = 'YYYY-MM-DD'.length;
const EXPECTED_DATE = 'must be a date such as 2026-02-28';
const EXPECTED_DATETIME = 'must be a date and time with an offset, such as 2026-02-28T10:00:00Z';

export function isDay(text: string): boolean {
  if (!DAY.test(text)) return false;
  const year = Number(text.slice(0, 4));
  const month = Number(text.slice(5, 7));
  const day = Number(text.slice(8));
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const days = [31, isLeap ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month - 1] ?? 0;
  return day >= 1 && day <= days;
}

/** The milliseconds of an RFC 3339 text, or `NaN`. `Date.parse` alone takes much else, such as February 30. */
export function parseDatetime(text: string): number {
  const day = text.slice(0, DAY_LENGTH);
  const [, time, fraction = '', offset = ''] = TIME.exec(text.slice(DAY_LENGTH)) ?? [];
  if (time === undefined || !isDay(day)) return NaN;
  return Date.parse(`${day}T${time}.${fraction.slice(0, 3).padEnd(3, '0')}${offset.toUpperCase()}`);
}

/** What a rule compares. */
export function timeOf(value: Date | string): number {
  return typeof value === 'string' ? parseDatetime(value) : value.getTime();
}

/** Also one from another realm. */
export function isDateObject(value: unknown): value is Date {
  return typeof value === 'object' && Object.prototype.toString.call(value) === '[object Date]';
}

/** False for an invalid `Date`, and for a year that RFC 3339 has no digits for. */
function isWritable(date: Date): boolean {
  const year = date.getUTCFullYear();
  return year >= 0 && year <= 9999;
}

function padded(number: number, width = 2): string {
  return `${number}`.padStart(width, '0');
}

/** Returns the same text as `toISOString`, in about half the time. */
function utcText(date: Date): string | undefined {
  if (!isWritable(date)) return undefined;
  const month = `${padded(date.getUTCFullYear(), 4)}-${padded(date.getUTCMonth() + 1)}`;
  const minute = `${padded(date.getUTCHours())}:${padded(date.getUTCMinutes())}`;
  const second = `${padded(date.getUTCSeconds())}.${padded(date.getUTCMilliseconds(), 3)}`;
  return `${month}-${padded(date.getUTCDate())}T${minute}:${second}Z`;
}

/** Prisma gives a DATE column as midnight in UTC, and `pg` as midnight in the local zone. */
function dayOf(value: unknown): string | undefined {
  if (!isDateObject(value)) return typeof value === 'string' && isDay(value) ? value : undefined;
  const text = utcText(value);
  if (text === undefined || text.endsWith('T00:00:00.000Z')) return text?.slice(0, DAY_LENGTH);
  if (new Date(value).setHours(0, 0, 0, 0) !== value.getTime()) return undefined;
  const utc = new Date(0);
  utc.setUTCFullYear(value.getFullYear(), value.getMonth(), value.getDate());
  return utcText(utc)?.slice(0, DAY_LENGTH);
}

export function readDate(json: unknown, reader: Reader, key?: Key): string {
  const expected = isDateObject(json)
    ? 'must be a Date at midnight, in UTC or in the local zone'
    : EXPECTED_DATE;
  return dayOf(json) ?? reader.mismatch(json, key, expected);
}

export function readDatetime(json: unknown, reader: Reader, key?: Key): Date {
  const isDate = isDateObject(json);
  const date = new Date(isDate || typeof json === 'string' ? timeOf(json) : NaN);
  if (isWritable(date) && reader.spend(SIZES.date)) return date;
  return reader.mismatch(json, key, isDate ? 'must be a valid Date' : EXPECTED_DATETIME);
}

/** Keeps the offset and every digit. */
export function readDatetimeText(json: unknown, reader: Reader, key?: Key): string {
  if (isDateObject(json)) {
    return utcText(json) ?? reader.mismatch(json, key, 'must be a valid Date');
  }
  const isValid = typeof json === 'string' && !Number.isNaN(parseDatetime(json));
  return isValid ? json : reader.mismatch(json, key, EXPECTED_DATETIME);
}

export function writeDate(value: unknown): string {
  return `"${dayOf(value) ?? unwritable(value)}"`;
}

export function writeDatetime(value: unknown): string {
  const date = typeof value === 'string' ? new Date(parseDatetime(value)) : value;
  return `"${(isDateObject(date) && utcText(date)) || unwritable(value)}"`;
}

export function writeDatetimeText(value: unknown): string {
  const isText = typeof value === 'string' && !Number.isNaN(parseDatetime(value));
  return isText ? `"${value}"` : writeDatetime(value);
}
