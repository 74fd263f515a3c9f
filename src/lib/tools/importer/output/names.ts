// Any text of a document as a name of the IDL.
import { camelCase, pascalCase } from '../../../base/casing.js';

const IDENTIFIER = /^[A-Za-z_]\w*$/;
const LONGEST_NAME = 80;

function ascii(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^A-Za-z\d]+/g, ' ');
}

export function isIdentifier(text: string): boolean {
  return IDENTIFIER.test(text);
}

/** A part of a name, which may be empty or start with a digit. */
export function words(text: string): string {
  return pascalCase(ascii(text));
}

/** It starts with a capital, so it is never a keyword. A long one loses its middle. */
export function typeName(text: string, fallback: string): string {
  const name = words(text).replace(/^(?=\d|$)/, fallback);
  if (name.length <= LONGEST_NAME) return name;
  const half = LONGEST_NAME / 2;
  return (
    name.slice(0, half).replace(/(?<=.)[A-Z][a-z]*$/, '') + name.slice(-half).replace(/^[a-z]+/, '')
  );
}

export function fieldName(key: string): string {
  if (isIdentifier(key)) return key;
  const spelt = key
    .replace(/^\+/, 'plus ')
    .replace(/^-(?=\d)/, 'minus ')
    .replace(/<$/, ' before')
    .replace(/>$/, ' after');
  return camelCase(ascii(spelt)).replace(/^(?=\d|$)/, 'field');
}

export function memberName(value: string): string {
  const spaced = ascii(value.replace(/^-(?=\w)/, 'minus '))
    .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
    .trim();
  const name = spaced.toUpperCase().replaceAll(' ', '_').slice(0, LONGEST_NAME);
  return name.replace(/^(?=\d)/, 'VALUE_') || (value === '' ? 'EMPTY' : 'VALUE');
}

export function fileStem(name: string): string {
  const stem = name.replace(/(?<=[a-z\d])(?=[A-Z])/g, '-').toLowerCase();
  // Windows keeps these names for devices.
  return /^(con|prn|aux|nul|com\d|lpt\d)$/.test(stem) ? `${stem}-api` : stem;
}

/** What one item of a list with this name is called. */
export function itemName(name: string): string {
  if (/[^aeiou]ies$/.test(name)) return name.replace(/ies$/, 'y');
  return /[^suie]s$|[^sxh]es$/.test(name) ? name.slice(0, -1) : `${name}Item`;
}

/** Gives out names that differ in more than their letter case. */
export class Names {
  readonly #taken: Set<string>;
  readonly #counts = new Map<string, number>();

  constructor(reserved: readonly string[] = []) {
    this.#taken = new Set(reserved.map((name) => name.toLowerCase()));
  }

  has(name: string): boolean {
    return this.#taken.has(name.toLowerCase());
  }

  /** The first of the two that is free, or else with a number. */
  take(wanted: string, other = wanted): string {
    const stem = this.has(wanted) ? other : wanted;
    let name = stem;
    let count = this.#counts.get(stem) ?? 1;
    while (this.has(name)) name = `${stem}${/\d$/.test(stem) ? '_' : ''}${++count}`;
    this.#counts.set(stem, count);
    this.#taken.add(name.toLowerCase());
    return name;
  }
}
