// A table of an app's keys, for its README.
import { oneLine } from '../../../base/one-line.js';
import type { DescribedKey } from '../../../runtime/conf/model/described-key.js';
import { formatKey } from '../../../runtime/conf/model/keys.js';
import { variableName } from '../../../runtime/conf/model/variables.js';
import { MASK } from '../../../runtime/conf/secrets/names.js';
import {
  isScalar,
  isSecret,
  shownDefault,
  sortedNames,
  toBranches,
  type Branch,
} from './branches.js';

const HEADINGS = ['Key', 'Variable', 'Type', 'Default', 'Description'];

const TYPE_NAMES: Record<DescribedKey['type'], string> = {
  string: 'text',
  int: 'integer',
  bigint: 'integer',
  float: 'number',
  bool: 'boolean',
  duration: 'duration',
  bytes: 'size',
  date: 'date',
  url: 'URL',
  enum: 'one of',
  'enum in any case': 'one of',
  custom: 'text',
  list: 'list',
  map: 'map',
  struct: 'map',
  unknown: 'text',
};

export function toMarkdown(keys: readonly DescribedKey[]): string {
  const rows = [HEADINGS, HEADINGS.map(() => '---'), ...rowsBelow(toBranches(keys), undefined)];
  return rows
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |\n`)
    .join('');
}

/** `above` is the description of the map or list that this is an entry of. */
function rowsBelow(branch: Branch, above: string | undefined): string[][] {
  const { key, anyName, anyIndex } = branch;
  const description = key?.description ?? above;
  const item =
    key?.type === 'list' && anyIndex?.key && isScalar(anyIndex.key) ? anyIndex.key : undefined;
  const isLeaf = branch.names.size === 0 && !anyName && !anyIndex && key?.type !== 'struct';
  const isShown = key && key.path.length > 0 && (isScalar(key) || item || isLeaf);
  return [
    ...(isShown ? [rowOf(key, item, description ?? item?.description)] : []),
    ...sortedNames(branch).flatMap(([, child]) => rowsBelow(child, undefined)),
    ...[anyName, item ? undefined : anyIndex].flatMap((child) =>
      child ? rowsBelow(child, description) : [],
    ),
  ];
}

function rowOf(key: DescribedKey, item: DescribedKey | undefined, description = ''): string[] {
  const path = key.path.map((step) => (typeof step === 'object' ? `<${step.any}>` : step));
  const variable = variableName(path);
  const variables = isSecret(key) ? [variable, `${variable}_FILE`] : [variable];
  const isSpellable = /^[\w<>]+$/.test(variable);
  const type = item ? `list of ${typeOf(item)}` : typeOf(key);
  return [
    code(formatKey(path).replaceAll('.<index>', '[<index>]')),
    isSpellable ? variables.map(code).join(', ') : '',
    isSecret(key) ? `${type}, secret` : type,
    defaultOf(key),
    prose(description),
  ];
}

function typeOf({ type, choices = [], expected = 'valid' }: DescribedKey): string {
  if (type === 'custom' && expected !== 'valid') return prose(expected);
  return [TYPE_NAMES[type], choices.map(code).join(', ')].join(' ').trim();
}

function defaultOf(key: DescribedKey): string {
  const text = shownDefault(key);
  if (text !== undefined) return text === '' ? 'empty' : code(text);
  if (key.defaultText !== undefined) return code(MASK);
  // An entry of a map is there only if a file names it.
  return key.isRequired && typeof key.path.at(-1) !== 'object' ? 'required' : '';
}

function code(text: string): string {
  const longest = Math.max(0, ...(text.match(/`+/g) ?? []).map((run) => run.length));
  const fence = '`'.repeat(longest + 1);
  const space = longest > 0 ? ' ' : '';
  return fence + space + oneLine(text) + space + fence;
}

function prose(text: string): string {
  return oneLine(text.trim().replace(/\s+/g, ' ')).replace(/[\\`*_<>[\]&~]/g, '\\$&');
}
