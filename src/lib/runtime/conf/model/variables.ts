// How the names of `GS_` variables spell keys.
import { compareText } from '../../../base/compare-text.js';
import type { Assignment } from './document.js';
import type { KeyNode } from './key-node.js';
import type { Path, Segment } from './keys.js';
import type { Origin } from './origin.js';

export const VARIABLE_PREFIX = 'GS_';
export const ARGS_PREFIX_VARIABLE = 'GS_ARGS_PREFIX';

export interface Variable {
  readonly name: string;
  readonly text: string;
  readonly origin: Origin;
  /** The text where placeholders count, if its quotes make some of them literal. */
  readonly template?: string;
  /** What a secret's file gave, in place of the text. */
  readonly content?: Omit<Assignment, 'path' | 'kind' | 'origin'>;
}

/** What a variable sets, where its placeholders count. */
export function assignmentOf(variable: Variable, path: Path): Assignment {
  const { text, template = text, origin, content } = variable;
  return { path, kind: 'value', text: template, origin, ...content };
}

export function wordsOfVariable(name: string): string[] {
  if (!name.startsWith(VARIABLE_PREFIX) || name === ARGS_PREFIX_VARIABLE) return [];
  return name.slice(VARIABLE_PREFIX.length).toLowerCase().split('_').filter(Boolean);
}

export function squash(segment: Segment): string {
  return String(segment).toLowerCase().replace(/[-_.]/g, '');
}

/** The words that are left after those that spell `path`, or `undefined` if they do not spell it. */
export function wordsAfter(words: readonly string[], path: Path): string[] | undefined {
  let used = 0;
  for (const segment of path) {
    const wanted = squash(segment);
    let spelt = '';
    while (spelt.length < wanted.length && used < words.length) {
      spelt += squash(words[used++] ?? '');
    }
    if (spelt !== wanted) return undefined;
  }
  return words.slice(used);
}

export function variableName(path: Path): string {
  const words = path.map((segment) => String(segment).replace(/([a-z\d])([A-Z])/g, '$1_$2'));
  return VARIABLE_PREFIX + words.join('_').replace(/[-.]/g, '_').toUpperCase();
}

/** A number is an index where it starts or continues a list, and else a name, as in `errors.404`. */
export function extendPath(start: KeyNode, words: readonly string[]): Path {
  const path = [...start.path];
  let node: KeyNode | undefined = start;
  for (const word of words) {
    const [first]: Iterable<Segment> = node?.children.keys() ?? [];
    const isList: boolean =
      first === undefined ? word === '0' || !!node?.current : typeof first === 'number';
    const segment: Segment = isList && /^\d+$/.test(word) ? Number(word) : word;
    path.push(segment);
    node = node?.children.get(segment);
  }
  return path;
}

/** Numbers in order, so that `GS_A_0` starts a list before `GS_A_1` and `GS_A_10` join it. */
export function inListOrder(variables: readonly Variable[]): Variable[] {
  const keyed = variables.map((variable) => {
    return { variable, key: variable.name.replace(/\d+/g, (digits) => digits.padStart(9, '0')) };
  });
  keyed.sort((a, b) => compareText(a.key, b.key));
  return keyed.map(({ variable }) => variable);
}
