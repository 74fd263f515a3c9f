const EMAIL_SHAPE =
  /^[\w!#$%&'*+/=?^`{|}~-]+(?:\.[\w!#$%&'*+/=?^`{|}~-]+)*@[a-z\d]+(?:-+[a-z\d]+)*(?:\.[a-z\d]+(?:-+[a-z\d]+)*)+$/i;
const MAX_EMAIL_LENGTH = 254;
const URL_SHAPE = /^[a-z][a-z\d+.-]*:\/\/[^\s/?#\\]+(?:[/?#]\S*)?$/i;
const UUID_SHAPE = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** The length of a string in code points. */
export function lengthOf(text: string): number {
  let length = text.length;
  for (let at = 0; at < text.length; at++) {
    if (text.charCodeAt(at) >= 0xd800 && (text.codePointAt(at) ?? 0) > 0xffff) length--;
  }
  return length;
}

/** A number that compares with `bound` as the length does. Only text near the bound is counted. */
export function lengthAgainst(text: string, bound: number): number {
  return text.length < bound || text.length > 2 * bound ? text.length : lengthOf(text);
}

export function sizeOf(map: object): number {
  return Object.keys(map).length;
}

/** `===`, without the compiler objecting that two constants can never be equal. */
export function equals(left: unknown, right: unknown): boolean {
  return left === right;
}

/** Integer division, towards zero. Dividing by zero gives zero. */
export function quotient(dividend: number, divisor: number): number {
  return divisor === 0 ? 0 : Math.trunc(dividend / divisor);
}

/** It has the sign of the dividend. A divisor of zero gives zero. */
export function remainder(dividend: number, divisor: number): number {
  return divisor === 0 ? 0 : dividend % divisor;
}

export function bigRemainder(dividend: bigint, divisor: bigint): bigint {
  return divisor ? dividend % divisor : divisor;
}

export function bigQuotient(dividend: bigint, divisor: bigint): bigint {
  return divisor ? dividend / divisor : divisor;
}

export function toBigint(value: number | string): bigint {
  return BigInt(value);
}

export function toNumber(value: bigint): number {
  return Number(value);
}

export function isMember(members: object, value: number): boolean {
  return Object.values(members).includes(value);
}

export function isEmail(text: string): boolean {
  return text.length <= MAX_EMAIL_LENGTH && EMAIL_SHAPE.test(text);
}

/** An absolute URL with a scheme and a host. */
export function isUrl(text: string): boolean {
  return URL_SHAPE.test(text);
}

export function isUuid(text: string): boolean {
  return UUID_SHAPE.test(text);
}

export function keysMatch(map: object, pattern: { test(text: string): boolean }): boolean {
  return Object.keys(map).every((key) => pattern.test(key));
}
